import type { List } from '../runtime/jobs.ts';
import { arrayOf, type Column, int, reserve } from '../runtime/records.ts';
import type { Discretization } from './discretization.ts';
import { anyFluxes, firstOrderFluxes, plainFluxes } from './faces/fluxes.ts';
import type { Input } from './kernel.ts';
import { reconstructAt } from './reconstruct/reconstruct.ts';

const NO_MEASURES = { measuresEntropy: false, measuresForces: false };

/** All fluxes of one state after another, while each cell keeps its cascade level. */
export class HeldLevels {
  private readonly space: Discretization;
  private readonly columns: Column<'int'>[];
  /** The plain faces of first order, the faces that need care, and the cells that need polynomials below the top. */
  private lists: List[] = [];
  private needsTop = true;

  constructor(space: Discretization) {
    this.space = space;
    this.columns = [0, 1, 2].map(() => arrayOf(space.shared.heap, int()));
  }

  /** Takes note of the levels that the cells have now. */
  hold(): void {
    const { connectivity, config, fields } = this.space;
    const { faceCount, plainCount } = connectivity;
    const [levels, onSide] = [fields.cascadeLevel.values, connectivity.faceCells.values];
    const [flat, careful, cells]: [number[], number[], Set<number>] = [[], [], new Set()];
    this.needsTop = false;
    for (let face = 0; face < faceCount; face++) {
      const left = onSide[2 * face],
        right = onSide[2 * face + 1] < 0 ? left : onSide[2 * face + 1],
        level = Math.max(levels[left], levels[right]);
      if (level === 0) this.needsTop = true;
      else if (level < config.cascade.length) cells.add(left).add(right);
      if (face >= plainCount || level > 0)
        (face < plainCount && level === config.constantLevel ? flat : careful).push(face);
    }
    this.needsTop = this.space.comm.any(this.needsTop);
    this.lists = [flat, careful, [...cells]].map((items, k) => {
      reserve(items.length, this.columns[k]);
      this.columns[k].values.set(items);
      return { items: this.columns[k], count: items.length };
    });
  }

  /** Where all cells are of first order, no polynomial is made. */
  writeFluxes(input: Input, hasGhosts = false): void {
    const { space, lists } = this;
    const { jobs, config } = space;
    const [[flat, careful, cells], args] = [lists, { ...input, ...NO_MEASURES }];
    if (this.needsTop) {
      space.reconstruct(input.states, undefined, hasGhosts);
      jobs.run(plainFluxes, space.connectivity.plainBatches, args);
    } else {
      space.outdatePolynomials();
      if (!hasGhosts) space.halo.share([input.states]);
      space.encode(input.states);
      space.outlets?.update(input.states);
    }
    for (let level = 1; level < config.cascade.length; level++) jobs.run(reconstructAt[level], cells, input);
    if (flat.count > 0) jobs.run(firstOrderFluxes, flat, args);
    jobs.run(anyFluxes, careful, args);
  }
}
