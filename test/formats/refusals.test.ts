import { gzipSync } from 'node:zlib';
import { describe, expect, test } from 'vitest';
import { InputError } from '../../src/errors.ts';
import { readVtu } from '../../src/mesh/formats/vtu-reader.ts';
import { fixture, fluentSample, infoOf, read, refusal, SAMPLES } from './helpers.ts';

const [gmsh2, gmsh4, su2, vtk, vtu] = ['22.msh', '41.msh', 'gmsh.su2', 'gmsh.vtk', 'ascii.vtu'].map((name) =>
  fixture(`sample-${name}`).toString(),
);
const fluent = fluentSample().toString();
const files = [
  ...SAMPLES.map((name) => [name, fixture(name)] as const),
  ...([0, 2, 3] as const).map((precision) => [`Fluent ${precision}`, fluentSample(precision)] as const),
  ['gzip', gzipSync(gmsh4)] as const,
];

describe('a refusal names the line and the cause', () => {
  test.each([
    ['a 3D Gmsh mesh', gmsh2, /^1 1 2 /m, '1 4 2 ', /3D mesh/],
    ['a 3D SU2 mesh', su2, /^5 /m, '10 ', /3D mesh/],
    ['a 3D Fluent mesh', fluent, '(2 2)', '(2 3)', /3D mesh/],
    ['a decimal comma', gmsh4, /^0\.49/m, '0,49', /decimal point/],
    ['a missing node', gmsh2, /^(1 1 2 \d+ \d+) \d+/m, '$1 999', /node 999/],
    ['a node given twice', gmsh2, /^2 1 0 0$/m, '1 1 0 0', /node 1 is given twice/],
    ['a missing point', su2, /^5 \d+/m, '5 999', /point 999/],
    ['a short line', su2, /^5 .*/m, '5 1 2', /lacks a point number/],
    ['an unknown version', gmsh4, '4.1 0 8', '5 0 8', /format 5/],
    ['a huge count of nodes', gmsh2, /^18$/m, '4000000000', /from 0 to 100000000/],
    ['a huge count of elements', su2, 'NELEM= 18', 'NELEM= 1e12', /from 0 to 100000000/],
    ['a huge count of points', vtk, 'POINTS 18', 'POINTS 4000000000', /from 0 to 100000000/],
    ['a huge count of cells', vtu, 'NumberOfCells="30"', 'NumberOfCells="4000000000"', /from 0 to 100000000/],
    ['a huge count of faces', fluent, '(0 1 8 0)', '(0 1 ffffffff 0)', /from 0 to 100000000/],
  ])('%s', (_, content, pattern, replacement, cause) => {
    const place = typeof pattern === 'string' ? content.indexOf(pattern) : content.search(pattern);
    const message = refusal(() => read(content.replace(pattern, replacement)));
    expect(message).toMatch(cause);
    expect(message).toMatch(`mesh:${content.slice(0, place).split('\n').length}: `);
  });
});

test.each([
  ['a curved surface', gmsh2.replace(/^2 1 0 0$/m, '2 1 0 0.5'), /surface in 3D.*\(1, 0, 0.5\)/],
  ['a point that is not finite', gmsh2.replace(/^2 1 0 0$/m, '2 nan 0 0'), /\(NaN, 0, 0\) is not finite/],
  ['lines alone', gmsh2.replace(/^(\d+) [23] 2 .*/gm, '$1 15 0 1'), /no 2D cells.*Physical Surface/],
  ['a 3D VTK mesh', vtk.replace(/^9$/m, '10'), /3D mesh/],
  ['an open Fluent cell', fluent.replace('2 5 1 3', '2 6 1 3'), /faces of cell 1, near \(.*\), do not close/],
  ['a count that is too low', su2.replace('NELEM= 18', 'NELEM= 17'), /more lines than its count/],
  ['other XML', '<VTKFile type="PolyData"><PolyData/></VTKFile>', /not an UnstructuredGrid/],
  ['a Gmsh script', fixture('sample.geo'), /gmsh -2/],
  ['nothing', ' \n', /empty/],
  ['prose', 'Dear reader', /not a Gmsh, SU2, Fluent, VTU or legacy VTK mesh/],
])('%s is refused', (_, content, cause) => {
  expect(refusal(() => read(content))).toMatch(cause);
});

test('inflated sizes are limited', () => {
  const member = gzipSync(Buffer.alloc(2 ** 24));
  expect(refusal(() => read(Buffer.concat(Array(5).fill(member))))).toMatch(/limit of 64 MiB/);
  const header = Buffer.from(Uint32Array.of(1, 2 ** 31, 0, 0).buffer).toString('base64');
  const content = fixture('sample-meshio-lzma.vtu').toString();
  expect(refusal(() => read(content.replace(/(?<=format="binary">)[^<]*/, header)))).toMatch(/limit of 64 MiB/);
});

test('a damaged gzip file is noticed', () => {
  const packed = gzipSync(gmsh4, { level: 0 });
  packed[packed.indexOf('0.49') + 2]++;
  expect(refusal(() => read(packed))).toMatch(/damaged/);
});

/** The result, or nothing if the input is refused. Any other error fails the test. */
function attempt<T>(action: () => T): T | undefined {
  try {
    return action();
  } catch (error) {
    if (error instanceof InputError) return undefined;
    throw error;
  }
}

test.each(files)('%s, cut short, never gives a part of the mesh', (_, bytes) => {
  const { cells, area } = infoOf(bytes);
  for (let length = bytes.length - 1; length > 0; length -= 7) {
    const info = attempt(() => infoOf(bytes.subarray(0, length)));
    if (info) expect(info).toMatchObject({ cells, area, warnings: [] });
  }
  expect(refusal(() => read(bytes.subarray(0, 0.6 * bytes.length)))).toMatch(/truncated/);
});

const ROUNDS = Number(process.env.SHOCKMESH_FUZZ_ROUNDS ?? 200);
const WORDS = ['-1', '0', '1', '2', '3', '4', '99999999', '2147483648', '1e308', 'nan', '0.5', '', '(', '"', '<', '\n'];

function mutate(bytes: Buffer, pick: (below: number) => number): Buffer {
  const content = bytes.toString('latin1');
  const at = pick(content.length);
  const [before, after] = [content.slice(0, at), content.slice(at)];
  const edits = [
    () => before + String.fromCharCode(pick(256)) + after.slice(1),
    () => before + after.replace(/[\d.]+/, WORDS[pick(WORDS.length)]),
    () => before + after.replace(/\d+/, String(pick(20))),
    () => before + after.slice(pick(40)),
    () => before + after.replace(/\n.*/, pick(2) ? '' : '$&$&'),
    () => before + content.slice(pick(content.length)).slice(0, pick(200)) + after,
    () => before + '\xff\xff\xff\x7f' + after.slice(4),
  ];
  return Buffer.from(edits[pick(edits.length)](), 'latin1');
}

test.each(files)('%s, mutated, gives a valid mesh or an InputError', (name, bytes) => {
  let seed = 1;
  const pick = (below: number): number => (seed = (48271 * seed) % 0x7fffffff) % Math.max(below, 1);
  let refused = 0;
  for (let round = 0; round < ROUNDS; round++) {
    let mutant = mutate(bytes, pick);
    while (pick(3) === 0) mutant = mutate(mutant, pick);
    const info = attempt(() => infoOf(mutant));
    if (info) expect(info.area > 0 && info.area < Infinity).toBe(true);
    else refused++;
    if (name.endsWith('.vtu')) attempt(() => readVtu(mutant, name));
  }
  expect(refused).toBeGreaterThan(ROUNDS / 10);
});
