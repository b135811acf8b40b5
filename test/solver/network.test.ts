import { expect, test } from 'vitest';
import light from '../../examples/extending/node-rule.ts';
import { loadCase } from '../../src/case/load.node.ts';
import type { CaseInput } from '../../src/index.ts';
import { behindWave } from '../../src/physics/nodes/channels.ts';
import { byPriority } from '../../src/physics/nodes/roads.ts';
import { largestGap } from '../support.ts';
import { seeded, solve } from './helpers.ts';
import { CHANNELS } from './method-cases.ts';

test('two roads merge by the usual rule', () => {
  const random = seeded(1);
  for (let trial = 0; trial < 200; trial++) {
    const [first, second, supply, priority] = [random(), random(), random(), random()];
    const [granted] = byPriority(Math.min(first + second, supply), [first, second], [priority, 1 - priority]);
    expect(granted).toBeCloseTo(Math.min(first, Math.max(priority * supply, supply - second)), 14);
  }
});

test('the discharge into a node never grows with its depth, in any flow', () => {
  const random = seeded(2);
  for (let trial = 0; trial < 200; trial++) {
    const inside = [trial % 10 === 0 ? 0 : random(), 8 * random() - 4] as const;
    const discharges = Array.from({ length: 200 }, (_, k) => behindWave(1, inside, k / 20)).map(([h, v]) => h * v);
    expect(discharges[0]).toBeGreaterThanOrEqual(0);
    expect(discharges.filter((discharge, k) => discharge > discharges[k - 1] + 1e-14)).toEqual([]);
  }
});

test('a lake stays at rest across steps of the bed at its nodes, beside a dry channel', async () => {
  const define = { ground: 'if(edge == DB, 1.5, 0.1 * edge + 0.1 * sin(5 * x))' };
  const { summary } = await solve(
    { ...CHANNELS, define, adapt: {} },
    { 'equations.bed': 'ground', 'initial.h': 'max(1 - ground, 0)', 'time.end': 10 },
  );
  expect(largestGap(summary.range.u, 0)).toBeLessThan(1e-12);
});

test('a flood fills a dry channel, and keeps its water and its dye', async () => {
  const { summary, frame } = await solve(CHANNELS);
  for (const k of [0, 3]) expect(summary.totals.final[k] / summary.totals.initial[k]).toBeCloseTo(1, 12);
  expect(Math.min(...frame.fields.h.filter((_, cell) => frame.fields.edge[cell] === 2))).toBeGreaterThan(0.1);
  expect(largestGap(summary.range.dye, 0.5)).toBeLessThan(0.5 + 1e-9);
});

test('a bore passes a node between two channels as it does along one', async () => {
  const common = { equations: 'shallow-water', boundaries: { default: 'wall' }, time: { end: 0.25 } } as const;
  const edges = [
    { name: 'first', from: 'A', to: 'B', length: 1, cells: 100 },
    { name: 'backwards', from: 'C', to: 'B', length: 1, cells: 100 },
  ];
  const [joined, whole] = [
    await solve({
      ...common,
      mesh: { network: { edges } },
      initial: { h: 'if(edge == first and x < 0.7, 2, 1)', u: 0 },
    }),
    await solve({ ...common, mesh: { box: { x: [0, 2], cells: 200 } }, initial: { h: 'if(x < 0.7, 2, 1)', u: 0 } }),
  ].map(({ frame }) => frame);
  const { edge, distance, h } = joined.fields;
  const gaps = h.map((depth, cell) => {
    const x = edge[cell] === 0 ? distance[cell] : 2 - distance[cell];
    return Math.abs(
      depth - whole.fields.h[whole.sizes.findIndex((_, k) => Math.abs(whole.centroids[2 * k] - x) < 1e-9)],
    );
  });
  expect(gaps.reduce((sum, gap) => sum + gap) / gaps.length).toBeLessThan(1e-3);
});

test("a rule of the user's holds the cars back at red", async () => {
  const { frame } = await solve(light, { 'time.end': 0.4, 'time.dt': 0.004 });
  const cars = frame.sizes.reduce((sum, size, k) => sum + size * frame.fields.rho[k] * frame.fields.edge[k], 0);
  expect(cars).toBeCloseTo(0.2 - 0.2 * 0.2, 3);
});

test('a closed road keeps its cars', async () => {
  const road: CaseInput = {
    equations: { type: 'traffic', diagram: 'greenshields', speed: 2, maxDensity: 4 },
    mesh: { box: { x: [0, 1], cells: 40 } },
    initial: { rho: 1 },
    boundaries: { default: 'wall' },
    time: { end: 3 },
  };
  const { frame } = await solve(road);
  const queue = frame.sizes.map((_, cell) => (frame.centroids[2 * cell] > 0.75 ? 4 : 0));
  expect(largestGap(frame.fields.rho, queue)).toBeLessThan(0.01);
});

test.each([0.5, 2, -2])('a stream of Froude number %d passes a node of two channels unchanged', async (u) => {
  const edges = [
    { name: 'first', from: 'A', to: 'B', length: 1, cells: 10 },
    { name: 'second', from: 'B', to: 'C', length: 1, cells: 10 },
  ];
  const { summary } = await solve({
    equations: { type: 'shallow-water', g: 1 },
    mesh: { network: { edges } },
    initial: { h: 1, u, v: 0.3 },
    boundaries: { default: 'outflow' },
    time: { end: 5 },
  });
  const { h, u: along, v } = summary.range;
  expect(largestGap([...h, ...along, ...v], [1, 1, u, u, 0.3, 0.3])).toBeLessThan(1e-11);
});

test('fast water floods dry channels, and keeps its head over a step at their node', async () => {
  const edges = [
    { name: 'first', from: 'A', to: 'B', length: 1, cells: 20 },
    { name: 'second', from: 'B', to: 'C', length: 1, cells: 20 },
  ];
  const { frame } = await solve({
    equations: { type: 'shallow-water', g: 1, bed: 'if(edge == second, 2, 0)' },
    mesh: { network: { edges } },
    initial: { h: 0, u: 0 },
    boundaries: { A: { type: 'state', h: 1, u: 5 }, C: 'outflow' },
    time: { end: 3 },
  });
  const { h, u, bed } = frame.fields;
  expect(
    largestGap(
      h.map((depth, cell) => bed[cell] + depth + u[cell] ** 2 / 2),
      13.5,
    ),
  ).toBeLessThan(1e-6);
});

test.each([
  ['channels', { 'boundaries.A': 'wall' }, 'has a rule that joins'],
  ['channels', { 'mesh.network.nodes.F': 'channels' }, 'There is no node "F"'],
  ['channels', { 'mesh.network.nodes.A': 'roads' }, 'no node rule "roads"'],
  ['channels', { 'define.AB': 1 }, 'already has a meaning'],
  ['channels', { 'output.probes.gauge': 0.01 }, 'A point of a network is [x, edge]'],
  ['channels', { 'time.stepping': 'local' }, 'take its explicit steps together'],
  ['traffic-jam', { 'mesh.network.nodes.fork.shares.upper': 0.6 }, 'add up to 1'],
  ['traffic-jam', { equations: 'burgers', initial: { u: 1 }, 'mesh.network.nodes': null }, 'a rule of your own'],
])('%s with %j is refused', async (name, overrides, reason) => {
  await expect(loadCase(name, { overrides })).rejects.toThrow(reason);
});

test('a rule that gives no fluxes is named', async () => {
  await expect(solve(light, { 'mesh.network.nodes.light': { fluxes: () => [[1]] } })).rejects.toThrow(/light.*2 ends/s);
});
