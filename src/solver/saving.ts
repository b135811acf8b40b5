import { InputError } from '../errors.ts';
import type { ForestEditor } from '../mesh/forest-editor.ts';
import { FIRST_CHILD, NODE } from '../mesh/forest.ts';
import type { Engine } from '../scheme/engine.ts';
import type { Workspace } from '../scheme/workspace.ts';
import type { SavedState } from './results.ts';
import type { Scales } from './scales.ts';

/** The arrays are `state` (a row per leaf, with its padding), `rungs` and, where it is measured, `production`. */
export function saveState(
  { workspace, model }: Engine,
  editor: ForestEditor,
  scales: Scales,
  numbers: Record<string, number[]>,
): SavedState {
  const { cellCount, views, forest } = workspace;
  const tree: number[] = [];
  editor.walk((node) => tree.push(forest.views.nodes[NODE * node + FIRST_CHILD] < 0 ? 0 : 1));
  return {
    numbers: { ...numbers, scales: [scales.length, scales.speed, ...scales.variables] },
    tree: Uint8Array.from(tree),
    arrays: {
      // Narrow vectors do not write all of a row's padding.
      state: views.state
        .subarray(0, cellCount * model.row)
        .map((value, k) => (k % model.row < model.variables ? value : 0)),
      rungs: Float64Array.from(views.rungs.subarray(0, cellCount)),
      ...(model.measuresEntropy && { production: views.production.slice(0, cellCount) }),
    },
  };
}

/** Grows the saved trees on the planted roots, and fills in the saved arrays. */
export function restoreMesh(
  { tree, arrays, numbers }: SavedState,
  { table, forest }: Workspace,
  editor: ForestEditor,
  row: number,
): Scales {
  let read = 0;
  editor.setLeaves(editor.walk((node) => tree[read++] === 1 && editor.split(node)));
  if (read !== tree.length || arrays.state?.length !== forest.leafCount * row || !numbers.scales) {
    throw new InputError('The checkpoint does not fit the mesh and the equations of this case. Start the run anew.');
  }
  for (const name of ['state', 'rungs', 'production'] as const) {
    const values = arrays[name] ?? new Float64Array(forest.leafCount);
    table.reserve(name, values.length);
    table.view(name).set(values);
  }
  const [length, speed, ...variables] = numbers.scales;
  return { length, speed, variables };
}
