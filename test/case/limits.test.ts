import { expect, it, vi } from 'vitest';
import type { CaseInput } from '../../src/case/input.ts';
import { cellsWithRegion } from '../../src/case/region-cells.ts';
import { CellList } from '../../src/meshing/generate/cell-list.ts';
import { PointSet } from '../../src/meshing/generate/point-set.ts';
import { start } from '../support.ts';
import { CASE, faultOf, parse } from './helpers.ts';

const disc = (size: string, hole = '0.1') =>
  `mesh.domain={ outline: { center: [0, 0], radius: 2 }, holes: [{ center: [0, 0], radius: 0.5, size: ${hole} }], size: "${size}" }`;

it.each([
  ['mesh.box.cells=4000', 'mesh.box.cells'],
  ['mesh.box={ x: [0, 1], y: [0, 1], cells: 1500, shape: triangle }', 'mesh.box.cells'],
  [disc('0.002'), 'mesh.domain.size'],
  [disc('1', '4e-6'), 'mesh.domain.holes[0].size'],
  [disc('4e-6 + 0.25 * (hypot(x, y) - 0.5)', '1').replace(', size: 1 ', ' '), 'mesh.domain.size'],
  [disc('1e-7 + 0.2 * abs(x - 1)'), 'mesh.domain.size'],
  [disc('1e-7 + 0.2 * abs(y - 1)'), 'mesh.domain.size'],
  ['mesh.domain={ outline: { points: [[0, 0], [1, 0], [1, 1e-7], [0, 1e-7]] }, size: 1 }', 'mesh.domain'],
])('%s is refused before any of it is made', async (change, key) => {
  const makers = [vi.spyOn(CellList.prototype, 'add'), vi.spyOn(PointSet.prototype, 'add')];
  const fault = await faultOf(parse(CASE, [change]));
  expect(fault).toMatchObject({ key, reason: expect.stringMatching(/about [\d,]+ cells.*4 GiB is 4,320,000/) });
  for (const maker of makers) expect(maker).not.toHaveBeenCalled();
  vi.restoreAllMocks();
});

it('a size that is tiny at one point of the boundary alone is no fault', async () => {
  const { problem } = await parse(CASE, [disc('1e-7 + 0.25 * hypot(x - 0.5, y)'), 'boundaries={ default: wall }']);
  expect(problem.mesh.cellStart.length).toBeLessThan(10_000);
});

it.each([
  ['[{ where: x < 0, minLevel: 15 }]', 0, '4,290,000,000'],
  ['[{ where: x < 0, minLevel: 2 }, { where: r < 0.4, minLevel: 12 }]', 1, '1[56],\\d00,000'],
])('the regions %s are refused', async (regions, k, cells) => {
  expect(await faultOf(parse(CASE, [`adapt.regions=${regions}`]))).toMatchObject({
    key: `adapt.regions[${k}].minLevel`,
    reason: expect.stringMatching(`about ${cells} cells.*make the region smaller`),
  });
});

it.each([
  '[{ where: "hypot(x - 0.25, y - 0.25) < 1e-3", minLevel: 15 }]',
  '[{ where: x < 0, minLevel: 15 }, { where: y < 2, maxLevel: 3 }]',
])('the deep regions %s make few cells, and are sound', async (regions) => {
  expect((await parse(CASE, [`adapt.regions=${regions}`])).problem.adapt.regions![0].minLevel).toBe(15);
});

it.each([
  [{ y: [0, 1], shape: 'hybrid' }, 5],
  [{ y: [0, 1], shape: 'polygon' }, 5],
  [{}, 12],
] as const)("a region's cells in the box %j are counted closely, and on the low side", async (box, minLevel) => {
  const input = {
    equations: { type: 'burgers' },
    mesh: { box: { x: [0, 1], cells: 6, ...box } },
    initial: { u: 1 },
    boundaries: { default: 'outflow' },
    scheme: { order: 1 },
    adapt: { indicator: 'none', regions: [{ where: 'hypot(x - 0.3, y) < 0.6', minLevel }] },
    time: { end: 1 },
  };
  const { problem } = await parse(JSON.stringify(input));
  const { cellCount } = await start(input as CaseInput);
  const share = cellsWithRegion(problem.mesh, problem.adapt.regions!) / cellCount;
  expect(cellCount).toBeGreaterThan(10_000);
  expect(share).toBeGreaterThan(0.8);
  expect(share).toBeLessThan(1.01);
});

it.each([
  [['time.dt=1e-300'], 'time.dt', /To reach t = 0.2 would take over 1e\+10 steps/],
  [['time.maxDt=1e-12'], 'time.maxDt', /would take over/],
  [['time.cfl=1e-300'], 'time.cfl', /to cross a cell/],
  [['time.dt=1e-300', 'time.maxSteps=5'], 'time.dt', /moves nothing/],
  [['time.steady=true', 'time.maxDt=1e-300'], 'time.maxDt', /moves nothing/],
])('%j is refused', async (changes, key, reason) => {
  expect(await faultOf(parse(CASE, changes))).toMatchObject({ key, reason: expect.stringMatching(reason) });
});

it('a short step is sound in a short run', async () => {
  expect((await parse(CASE, ['time.dt=1e-15', 'time.end=1e-12'])).problem.time.dt).toBe(1e-15);
  expect((await parse(CASE, ['time.dt=1e-15', 'time.maxSteps=5'])).stop.maxSteps).toBe(5);
});
