import type { Equations, State } from '../physics/equations.ts';
import type { Engine } from '../scheme/engine.ts';

/** The least and the greatest of each reconstructed variable among some states. */
export class Spread {
  private readonly equations: Equations;
  private readonly least: number[] = [];
  private readonly greatest: number[] = [];

  constructor(equations: Equations) {
    this.equations = equations;
  }

  add(state: State): void {
    const { least, greatest } = this;
    const values = this.equations.toReconstructed?.(state) ?? state;
    for (let entry = 0; entry < values.length; entry++) {
      if (entry === least.length) least[entry] = greatest[entry] = values[entry];
      least[entry] = Math.min(least[entry], values[entry]);
      greatest[entry] = Math.max(greatest[entry], values[entry]);
    }
  }

  width(entry: number): number {
    return this.greatest[entry] - this.least[entry];
  }

  size(entry: number): number {
    return Math.max(-this.least[entry], this.greatest[entry]);
  }
}

/**
 * The cells whose initial data vary by more than the share `jump`, and twice as much as the means round them show.
 * No indicator sees such detail, as they all work from the means. `within` holds the data's spread by node.
 */
export function cellsHidingDetail(
  engine: Engine,
  within: ReadonlyMap<number, Spread>,
  scales: readonly number[],
  jump: number,
): number[] {
  const { workspace, model } = engine;
  const { leaves } = workspace.forest.views;
  const { faceCells } = workspace.views;
  const suspects = new Map<number, { entries: number[]; around: Spread }>();
  for (let cell = 0; cell < workspace.cellCount; cell++) {
    const spread = within.get(leaves[cell]);
    if (!spread) continue;
    const entries = [...scales.keys()].filter((k) => spread.width(k) > jump * Math.max(scales[k], spread.size(k)));
    if (entries.length > 0) suspects.set(cell, { entries, around: new Spread(model.equations) });
  }
  for (const [cell, { around }] of suspects) around.add(engine.rowOf('state', cell));
  for (let side = 0, sides = 2 * workspace.ints.get('faceCount'); side < sides; side++) {
    const other = faceCells[side ^ 1];
    if (other >= 0) suspects.get(faceCells[side])?.around.add(engine.rowOf('state', other));
  }
  return [...suspects]
    .filter(([cell, { entries, around }]) =>
      entries.some((k) => within.get(leaves[cell])!.width(k) > 2 * around.width(k)),
    )
    .map(([cell]) => cell);
}
