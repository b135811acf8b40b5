import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { InputError } from '../../src/errors.ts';
import { Heap } from '../../src/kernel/memory.ts';
import { ForestEditor } from '../../src/mesh/forest-editor.ts';
import * as layout from '../../src/mesh/forest.ts';
import { boxMesh } from '../../src/mesh/generate/box.ts';
import { leafMesh } from '../../src/mesh/leaf-mesh.ts';
import { Locator } from '../../src/mesh/locator.ts';
import type { MeshData } from '../../src/mesh/mesh-data.ts';
import { applyShift } from '../../src/mesh/motion.ts';
import { Neighbourhood } from '../../src/mesh/neighbourhood.ts';
import { plant } from '../../src/mesh/plant.ts';
import { BOTH_WAYS, meshOf } from './support.ts';

const { CELL, CHILDREN, FIRST_CHILD, LEVEL, NEXT, NODE, PARENT, PREVIOUS, SIDE } = layout;

type Pairs = [string, string][];
type Point = number[];

function planted(mesh: MeshData, periodic: Pairs = []): ForestEditor {
  const editor = new ForestEditor(new layout.Forest(new Heap(), mesh.dimension), false);
  plant(editor, mesh, periodic);
  return editor;
}

const field = ({ forest }: ForestEditor, node: number, name: number): number => forest.views.nodes[NODE * node + name];
const leavesOf = (editor: ForestEditor): number[] => [...editor.walk(() => {})];
const pairsOf = (xy: ArrayLike<number>): Point[] =>
  Array.from({ length: xy.length / 2 }, (_, k) => [xy[2 * k], xy[2 * k + 1]]);
const sidesOf = (points: Point[]): Point[][] => points.map((point, k) => [point, points[(k + 1) % points.length]]);
const sum = (values: number[]): number => values.reduce((a, b) => a + b, 0);
const distance = (a: Point, b: Point): number => Math.sqrt((a[0] - b[0]) ** 2 + (a[1] - b[1]) ** 2);

function outline({ forest }: ForestEditor, node: number, shift = 0): Point[] {
  const xy = forest.cornersOf(node);
  applyShift(forest.numbers.values.periods, shift, xy, 0, xy.length / 2);
  return pairsOf(xy);
}

function sizeOf(points: Point[]): number {
  return points.length === 2
    ? points[1][0] - points[0][0]
    : sum(sidesOf(points).map(([a, b]) => a[0] * b[1] - a[1] * b[0])) / 2;
}

const liesOn = (point: Point, cell: Point[]): boolean =>
  cell.some((a, k) => {
    const b = cell[(k + 1) % cell.length];
    return distance(a, point) + distance(point, b) - distance(a, b) < 1e-12;
  });
const touch = (a: Point[], b: Point[]): boolean =>
  a.some((point) => liesOn(point, b)) || b.some((point) => liesOn(point, a));
const nameOf = (node: number, [[x, y]]: Point[]): string =>
  `${node} at ${Math.round(1e6 * x) + 0}, ${Math.round(1e6 * y) + 0}`;

function splitBalanced(editor: ForestEditor, leaf: number): void {
  for (let coarser; (coarser = editor.neighbourOffLevel(leaf, -1)) >= 0;) splitBalanced(editor, coarser);
  editor.split(leaf);
}

/** Merges a leaf's family if balance allows. */
function tryMerge(editor: ForestEditor, leaf: number): void {
  const parent = field(editor, leaf, PARENT);
  if (parent < 0) return;
  const family = Array.from(
    { length: field(editor, parent, CHILDREN) },
    (_, k) => field(editor, parent, FIRST_CHILD) + k,
  );
  const isFree = (node: number): boolean =>
    field(editor, node, FIRST_CHILD) < 0 && editor.neighbourOffLevel(node, 1) < 0;
  if (family.every(isFree)) editor.merge(parent);
}

/** What is wrong with the faces round a leaf: they must close, cover its outline, and meet a leaf of a like level. */
function ringFaults(editor: ForestEditor, node: number, leaves: Set<number>): string[] {
  const { views, dimension } = editor.forest;
  const { sides, edges, edgePoints } = views;
  const own = outline(editor, node);
  const faults = [];
  const first = layout.startOf(views, node);
  let [side, length] = [first, 0];
  do {
    const [next, other] = [sides[SIDE * side + NEXT], sides[SIDE * (side ^ 1) + CELL]];
    if (sides[SIDE * side + CELL] !== node || sides[SIDE * next + PREVIOUS] !== side) return ['the ring is broken'];
    const [from, to] = pairsOf(edgePoints.subarray(4 * (side >> 1), 4 * (side >> 1) + 4));
    length += distance(from, to);
    const middle = from.map((value, axis) => (value + to[axis]) / 2);
    if (side % 2 === 0 && !liesOn(middle, own)) faults.push('a face lies off its left cell');
    if (other >= 0 && !leaves.has(other)) faults.push('a neighbour is no leaf');
    else if (other >= 0) {
      if (Math.abs(field(editor, other, LEVEL) - field(editor, node, LEVEL)) > 1) faults.push('out of balance');
      if (side % 2 === 0 && !liesOn(middle, outline(editor, other, layout.shiftAcross(edges, side))))
        faults.push('a face lies off its right cell');
    }
    side = next;
  } while (side !== first && length < 100);
  const perimeter = dimension === 1 ? 2 : sum(sidesOf(own).map(([a, b]) => distance(a, b)));
  return Math.abs(length - perimeter) < 1e-12 ? faults : [...faults, 'the faces do not cover the outline'];
}

const box = (cells: number[], shape?: 'triangle' | 'hybrid' | 'polygon'): MeshData =>
  boxMesh({ x: [0, 1], y: [0, 1], cells, shape });
const line = (cells: number): MeshData => boxMesh({ x: [0, 1], cells });
const SQUARE = [0, 0, 1, 0, 1, 1, 0, 1];

/** Each fills the unit square or interval. The periodic ones repeat along the first axes that the number counts. */
const MESHES: [string, MeshData, number][] = [
  ['intervals', line(3), 0],
  ['one periodic interval', line(1), 1],
  ['quads', box([3, 2]), 0],
  ['triangles', box([2, 2], 'triangle'), 0],
  ['periodic hybrid cells', box([3, 3], 'hybrid'), 2],
  ['polygons', box([3, 3], 'polygon'), 0],
  ['periodic polygons', box([2, 2], 'polygon'), 2],
  ['a strip one cell wide', box([4, 1]), 0],
  ['a periodic strip one cell wide', box([1, 3]), 1],
  ['one periodic quad', box([1, 1]), 2],
  ['two periodic triangles', box([1, 1], 'triangle'), 2],
  [
    'a dart and a kite',
    meshOf(
      [...SQUARE, 0.3, 0.3],
      [
        [0, 1, 4, 3],
        [1, 2, 3, 4],
      ],
    ),
    0,
  ],
  [
    'an L round a square, clockwise',
    meshOf(
      [...SQUARE, 1, 0.5, 0.5, 0.5, 0.5, 1],
      [
        [3, 6, 5, 4, 1, 0],
        [5, 6, 2, 4],
      ],
    ),
    0,
  ],
];

describe.each(MESHES)('a forest of %s', (_, mesh, periods) => {
  function check(editor: ForestEditor): void {
    const leaves = leavesOf(editor);
    const outlines = leaves.map((node) => outline(editor, node));
    expect(Math.min(...outlines.map(sizeOf))).toBeGreaterThan(0);
    expect(sum(outlines.map(sizeOf))).toBeCloseTo(1, 13);
    expect(sum(editor.forest.leavesPerLevel)).toBe(leaves.length);
    const known = new Set(leaves);
    expect(leaves.flatMap((node) => ringFaults(editor, node, known))).toEqual([]);

    const steps = (axis: number): number[] => (axis < periods ? [-1, 0, 1] : [0]);
    const images = steps(0).flatMap((dx) =>
      steps(1).flatMap((dy) =>
        outlines.map((points, k) => [leaves[k], points.map(([x, y]) => [x + dx, y + dy])] as const),
      ),
    );
    const around = new Neighbourhood(editor.forest);
    for (let k = 0; k < leaves.length; k += Math.ceil(leaves.length / 12)) {
      around.start(leaves[k]);
      const found = around.nodes
        .slice(0, around.count)
        .map((node, m) => nameOf(node, outline(editor, node, around.shifts[m])));
      const searched = images.filter(([, points]) => touch(points, outlines[k])).map((image) => nameOf(...image));
      expect(found.sort()).toEqual(searched.sort());
    }

    editor.setLeaves(Int32Array.from(leaves));
    const { points } = leafMesh(editor, new Map());
    expect(points.length / 2).toBe(new Set(outlines.flat().map(String)).size);
    const locator = new Locator(editor.forest);
    const inner = outlines.map((corners) =>
      [0, 1].map((axis) => sum(corners.map((point) => point[axis])) / corners.length),
    );
    const split = leaves.flatMap((node, k) => (field(editor, node, LEVEL) > 0 ? [k] : []));
    expect(split.map((k) => locator.find(inner[k][0], inner[k][1]))).toEqual(split.map((k) => leaves[k]));
    expect([locator.find(1, 0) !== undefined, locator.find(1.001, 0)]).toEqual([true, undefined]);
  }

  test('stays sound under random splits and merges, and merges back to its roots', () => {
    const actions = fc.array(fc.tuple(fc.nat(2), fc.nat(9999)), { minLength: 30, maxLength: 30 });
    const holds = (list: [number, number][]): void => {
      const editor = planted(mesh, BOTH_WAYS.slice(0, periods));
      const roots = leavesOf(editor);
      list.forEach(([kind, pick], step) => {
        const leaves = leavesOf(editor);
        const leaf = leaves[pick % leaves.length];
        if (kind === 0) tryMerge(editor, leaf);
        else if (field(editor, leaf, LEVEL) < 4) splitBalanced(editor, leaf);
        if (step === 3 || step === list.length - 1) check(editor);
      });
      for (let level = 4; level > 0; level--) {
        const firstChildren = leavesOf(editor).filter(
          (node) =>
            field(editor, node, LEVEL) === level && field(editor, field(editor, node, PARENT), FIRST_CHILD) === node,
        );
        for (const node of firstChildren) tryMerge(editor, node);
      }
      expect(leavesOf(editor)).toEqual(roots);
      check(editor);
    };
    fc.assert(fc.property(actions, holds), { seed: 1, numRuns: 4, endOnFailure: true });
  });
});

describe('periodic boundaries', () => {
  const moved = (by: number): MeshData => {
    const mesh = box([2, 2]);
    const point = pairsOf(mesh.points).findIndex(([x, y]) => x === 1 && y === 0.5);
    mesh.points[2 * point + 1] += by;
    return mesh;
  };

  test.each<[string, MeshData, Pairs, RegExp]>([
    ['an unknown name', box([2, 2]), [['left', 'rihgt']], /no boundary "rihgt".*Did you mean "right"/],
    ['different counts of edges', box([3, 2]), [['left', 'top']], /"left" and "top".*2 and 3 edges.*same points/],
    ['points that do not match', moved(0.1), [['left', 'right']], /edge at \(1, 0\.[38]\).*same points/],
    [
      'a boundary named twice',
      box([2, 2]),
      [
        ['left', 'right'],
        ['right', 'left'],
      ],
      /Name each boundary once/,
    ],
    ['a boundary paired with itself', box([2, 2]), [['left', 'left']], /Name each boundary once/],
    [
      'a turn beside a shift',
      box([2, 2]),
      [
        ['left', 'right'],
        ['bottom', 'right'],
      ],
      /one rotation.*Leave it out/,
    ],
  ])('are refused for %s', (_, mesh, pairs, message) => {
    expect(() => planted(mesh, pairs)).toThrow(InputError);
    expect(() => planted(mesh, pairs)).toThrow(message);
  });

  test('that match but for a few digits are made to match exactly', () => {
    const editor = planted(moved(1e-6), BOTH_WAYS);
    const leaves = leavesOf(editor);
    expect(leaves.flatMap((node) => ringFaults(editor, node, new Set(leaves)))).toEqual([]);
  });

  test('that lie on each other close a cut', () => {
    // Four triangles round a point, with a cut from it to the corner (0, 0).
    const cells = [
      [0, 1, 4],
      [1, 2, 4],
      [2, 3, 4],
      [3, 5, 4],
    ];
    const editor = planted(meshOf([...SQUARE, 0.5, 0.5, 0, 0], cells, { lower: [0, 4], upper: [5, 4] }), [
      ['lower', 'upper'],
    ]);
    const around = new Neighbourhood(editor.forest);
    around.start(0);
    expect([around.count, around.grow()]).toEqual([4, false]);
  });
});
