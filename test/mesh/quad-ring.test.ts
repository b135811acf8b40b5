import { expect, it } from 'vitest';
import { Neighbourhood } from '../../src/mesh/forest/neighbourhood.ts';
import { QuadRing } from '../../src/mesh/forest/quad-ring.ts';
import { boxMesh } from '../../src/meshing/generate/box.ts';
import { seeded } from '../solver/helpers.ts';
import { deformed, forestOf, splitBalanced } from './meshes.ts';

function refined(move: (point: number[]) => number[]) {
  const editor = forestOf(deformed(boxMesh({ x: [0, 6], y: [0, 5], cells: [6, 5] }), move));
  const { nodes, rootCount } = editor.forest;
  const under = (node: number): number[] =>
    nodes.firstChild.get(node) < 0 ? [node] : [0, 1, 2, 3].flatMap((k) => under(nodes.firstChild.get(node) + k));
  const leaves = (): number[] => [...Array(rootCount).keys()].flatMap(under);
  const random = seeded(3);
  for (let splits = 0; splits < 300; splits++) splitBalanced(editor, leaves()[Math.floor(random() * leaves().length)]);
  return { editor, leaves: leaves() };
}

it('finds the leaves that a flood does, and cells of one pattern see the same round them', () => {
  const { editor, leaves } = refined(([x, y]) => [0.3 * x + 0.1 * y, 0.7 * y]);
  const [{ forest }, ring, around] = [editor, new QuadRing(editor.geometry), new Neighbourhood(editor.forest)];
  const shapes = new Map<number, string>();
  let found = 0;
  for (const leaf of leaves) {
    const pattern = ring.patternOf(leaf);
    around.start(leaf);
    expect(pattern < 0).toBe(around.touchesBoundary || forest.nodes.level.get(leaf) === 0);
    if (pattern < 0) continue;
    expect(new Set(ring.nodes)).toEqual(new Set(around.nodes.subarray(1, around.count)));
    const own = forest.cornersOf(leaf);
    const seen = (node: number) =>
      forest.cornersOf(node).map((value, k) => Math.round((1e3 * (value - own[k & 1])) / (own[2] - own[0])) + 0);
    const shape = [...around.nodes.subarray(1, around.count)]
      .map((node) => [ring.nodes.indexOf(node), seen(node)])
      .join();
    expect(shapes.get(pattern) ?? shape).toBe(shape);
    shapes.set(pattern, shape);
    found++;
  }
  expect(found).toBeGreaterThan(2 * shapes.size);
});

it('has no pattern where the roots are no parallelograms', () => {
  const { editor, leaves } = refined(([x, y]) => [x * (1 + 1e-9 * y), y]);
  const ring = new QuadRing(editor.geometry);
  expect(leaves.filter((leaf) => ring.patternOf(leaf) >= 0)).toEqual([]);
});
