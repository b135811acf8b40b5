import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import type { ForestEditor } from '../../src/mesh/forest/editor.ts';
import type { Forest } from '../../src/mesh/forest/forest.ts';
import { Locator } from '../../src/mesh/forest/locator.ts';
import { Neighbourhood } from '../../src/mesh/forest/neighbourhood.ts';
import { cutRange, growRange, listLeaves, writeRange } from '../../src/mesh/forest/trees.ts';
import { forestFaults } from '../../src/mesh/forest/validate.ts';
import { shiftOf } from '../../src/mesh/geometry/periods.ts';
import { cross, dot, meanOf, minus, norm, type Point, pointsOf } from '../../src/mesh/geometry/vectors.ts';
import type { AnyMeshData, MeshData } from '../../src/mesh/mesh-data.ts';
import { boxMesh } from '../../src/meshing/generate/box.ts';
import { BOTH_WAYS, deformed, forestOf, meshOf, mixture, solidBox, splitBalanced, SQUARE, tryMerge } from './meshes.ts';

const box = (cells: number[], shape?: 'triangle' | 'hybrid' | 'polygon'): MeshData =>
  boxMesh({ x: [0, 1], y: [0, 1], cells, shape });
const line = (cells: number): MeshData => boxMesh({ x: [0, 1], cells });

/** It keeps the cube's sides where they are, and leaves no inner face flat. */
const twist = (point: number[]) => {
  const bubble = point.reduce((product, value) => product * 4 * value * (1 - value), 1);
  return point.map((value, axis) => value + 0.03 * bubble * (axis + 1));
};

type Pairs = [string, string][];
const ALL_WAYS: Pairs = [...BOTH_WAYS, ['back', 'front']];
const QUARTER: Pairs = [['left', 'bottom']];

/** Each fills the unit interval, square or cube. A number counts the first axes, along which it repeats. */
const MESHES: [string, AnyMeshData, number | Pairs][] = [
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
  ['triangles round the apex of a quarter turn', box([2, 2], 'triangle'), QUARTER],
  ['hexahedra', solidBox([2, 2, 2], 'hexahedra'), 0],
  ['tetrahedra', solidBox([2, 1, 1], 'tetrahedra'), 0],
  ['prisms', solidBox([2, 2, 1], 'prisms'), 0],
  ['pyramids', solidBox([1, 2, 1], 'pyramids'), 0],
  ['all four solids', solidBox([2, 1, 2], mixture), 0],
  ['all four solids, periodic', solidBox([2, 1, 2], mixture), 3],
  ['all four solids, twisted', deformed(solidBox([2, 2, 2], mixture), twist), 0],
  ['one periodic hexahedron', solidBox([1, 1, 1], 'hexahedra'), 3],
  ['six periodic tetrahedra', solidBox([1, 1, 1], 'tetrahedra'), 3],
  [
    'solids round the axis of a quarter turn, periodic along it',
    solidBox([1, 1, 2], mixture),
    [['back', 'front'], ...QUARTER],
  ],
];

const sum = (values: number[]): number => values.reduce((a, b) => a + b, 0);

/** A leaf, moved by a shift. */
function placed(forest: Forest, node: number, shift: number) {
  const corners = pointsOf(forest.cornersOf(node, shift), forest.axes);
  const { faces } = forest.shapeOf(node);
  const centre = meanOf(corners);
  const radius = Math.max(...corners.map((corner) => norm(minus(corner, centre))));
  const gap = (a: Point, b: Point) => norm(minus(a, b));
  // In 3D only for flat faces.
  const holds = (point: Point) =>
    forest.dimension < 3
      ? corners.some((a, k) => gap(a, point) + gap(point, corners.at(k - 1)!) - gap(a, corners.at(k - 1)!) < 1e-12)
      : faces.every(
          ([a, b, c]) =>
            dot(minus(point, corners[a]), cross(minus(corners[b], corners[a]), minus(corners[c], corners[a]))) < 1e-12,
        );
  return { name: `${node} at ${centre.map((value) => Math.round(1e6 * value) + 0)}`, corners, centre, radius, holds };
}

type Placed = ReturnType<typeof placed>;
const touch = (a: Placed, b: Placed): boolean =>
  norm(minus(a.centre, b.centre)) < 1.001 * (a.radius + b.radius) &&
  (a.corners.some(b.holds) || b.corners.some(a.holds));

describe.each(MESHES)('a forest of %s', (name, mesh, repeats) => {
  const periodic = typeof repeats === 'number' ? ALL_WAYS.slice(0, repeats) : repeats;
  const steps = [0, 1, 2].map((k) =>
    k >= periodic.length ? [0] : k === 0 && typeof repeats !== 'number' ? [-1, 0, 1, 2] : [-1, 0, 1],
  );
  const shifts = steps[0].flatMap((i) => steps[1].flatMap((j) => steps[2].map((k) => shiftOf([i, j, k]))));
  const isFlat = !name.includes('twisted');

  /** The flood, in integers, against a search by coordinates. */
  function checkNeighbours(forest: Forest, leaves: number[]): void {
    const images = shifts.flatMap((shift) => leaves.map((node) => placed(forest, node, shift)));
    const around = new Neighbourhood(forest);
    const found = (members: number[]) =>
      members.map((m) => placed(forest, around.nodes[m], around.shifts[m]).name).sort();
    const names = (cells: Placed[]) => cells.map((cell) => cell.name).sort();
    for (let k = 0; k < leaves.length; k += Math.ceil(leaves.length / 12)) {
      const own = placed(forest, leaves[k], 0);
      const near = images.filter((image) => touch(image, own));
      around.start(leaves[k]);
      expect(found([...Array(around.count).keys()])).toEqual(names(near));
      own.corners.forEach((corner, c) => {
        const fan = around.findFans()[c];
        expect(found([0, ...fan])).toEqual(names(near.filter(({ holds }) => holds(corner))));
      });
      if (periodic.length > 0 || k > 0) continue;
      around.grow();
      expect(found([...Array(around.count).keys()])).toEqual(
        names(images.filter((image) => near.some((cell) => touch(image, cell)))),
      );
    }
  }

  function check(editor: ForestEditor): void {
    const { forest } = editor;
    editor.setLeaves(listLeaves(forest));
    const leaves = [...listLeaves(forest)];
    expect(forestFaults(editor.geometry)).toEqual([]);
    expect(sum(leaves.map((node) => forest.measures.size.get(node)))).toBeCloseTo(1, 13);
    if (!isFlat) return;
    checkNeighbours(forest, leaves);
    const locator = new Locator(editor.geometry);
    const split = leaves.filter(
      (node, k) => forest.nodes.level.get(node) > 0 && k % Math.ceil(leaves.length / 40) === 0,
    );
    expect(split.map((node) => locator.find(forest.measures.centroid.read(node)))).toEqual(split);
    expect([locator.find([1, 0, 0]) !== undefined, locator.find([1.001, 0, 0])]).toEqual([true, undefined]);
  }

  const [deepest, length, numRuns] = mesh.dimension === 3 ? [3, 12, 2] : [4, 30, 4];
  const actions = fc.array(fc.tuple(fc.nat(2), fc.nat(9999)), { minLength: length, maxLength: length });
  const withActions = (holds: (list: [number, number][]) => void) =>
    fc.assert(fc.property(actions, holds), { seed: 1, numRuns, endOnFailure: true });

  function act(editor: ForestEditor, [kind, pick]: [number, number]): void {
    const leaves = listLeaves(editor.forest);
    const leaf = leaves[pick % leaves.length];
    if (kind === 0) tryMerge(editor, leaf);
    else if (editor.forest.nodes.level.get(leaf) < deepest) splitBalanced(editor, leaf);
  }

  test('stays sound under random splits and merges, and merges back to its roots', () =>
    withActions((list) => {
      const editor = forestOf(mesh, { periodic });
      const { forest } = editor;
      const { nodes } = forest;
      const roots = listLeaves(forest);
      list.forEach((action, step) => {
        act(editor, action);
        if (step === 3 || step === list.length - 1) check(editor);
      });
      for (let level = deepest; level > 0; level--) {
        const isFirstChild = (node: number) =>
          nodes.level.get(node) === level && nodes.firstChild.get(nodes.parent.get(node)) === node;
        for (const node of listLeaves(forest).filter(isFirstChild)) tryMerge(editor, node);
      }
      expect(listLeaves(forest)).toEqual(roots);
      check(editor);
    }));

  test('stays sound with only a range of its leaves, and grows the rest again in the memory that they freed', () =>
    withActions((list) => {
      const editor = forestOf(mesh, { periodic });
      const { forest, faces } = editor;
      for (const action of list) act(editor, action);
      editor.setLeaves(listLeaves(forest));
      const cornersOfLeaves = () => Array.from(listLeaves(forest), (node) => forest.cornersOf(node));
      const room = () =>
        [editor.nodeRuns, editor.cornerRuns, faces.faceRuns, faces.vertexRuns].map((runs) => runs.room);
      const [whole, roomBefore, { tree }] = [cornersOfLeaves(), room(), writeRange(forest)];
      const cuts = [0, 1, 2, 3].map((k) => Math.floor((k * whole.length) / 3));
      const ranges = [0, 1, 2].map((k) => writeRange(forest, cuts[k], cuts[k + 1]));
      expect(ranges.flatMap((range) => [...range.tree])).toEqual([...tree]);
      ranges.forEach((range, k) =>
        expect(cutRange(tree, cuts[k], cuts[k + 1])).toEqual({
          ...range,
          roots: forest.rootCount,
          leaves: whole.length,
        }),
      );

      for (let root = 0; root < forest.rootCount; root++) {
        editor.prune(root);
        editor.setAbsent(root, true);
      }
      editor.setLeaves(growRange(editor, ranges[1])!.leaves);
      expect(cornersOfLeaves()).toEqual(whole.slice(cuts[1], cuts[2]));
      expect(forestFaults(editor.geometry)).toEqual([]);
      const around = new Neighbourhood(forest);
      const cutOff = listLeaves(forest).filter((leaf) => {
        around.start(leaf);
        expect(around.nodes.slice(0, around.count).filter((node) => forest.leafOf.get(node) < 0)).toHaveLength(0);
        return around.absent.length > 0;
      });
      expect(cutOff.length > 0).toBe(cuts[2] > cuts[1]);

      for (const k of [0, 2]) growRange(editor, ranges[k]);
      editor.setLeaves(listLeaves(forest));
      expect([cornersOfLeaves(), room()]).toEqual([whole, roomBefore]);
      expect(forestFaults(editor.geometry)).toEqual([]);
    }));
});

test.each<[string, (editor: ForestEditor, leaf: number) => void]>([
  ['out of balance', (editor, leaf) => editor.split(leaf)],
  ['lies off it', ({ forest }, leaf) => forest.corners.vertex.set(forest.nodes.firstCorner.get(leaf), 0)],
  ['does not lead back', ({ forest }, leaf) => forest.faces.cells.write(forest.sideOf(leaf, 0) >> 1, [1, 1])],
  ['not filled', ({ forest }, leaf) => forest.measures.size.set(leaf, 1)],
])('the validator tells of a cell that is damaged: %s', (fault, damage) => {
  const editor = forestOf(solidBox([2, 2, 2], 'hexahedra'), { periodic: ALL_WAYS });
  editor.split(0);
  damage(editor, editor.forest.nodes.firstChild.get(0) + 6);
  editor.setLeaves(listLeaves(editor.forest));
  expect(forestFaults(editor.geometry).join()).toContain(fault);
});
