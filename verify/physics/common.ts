import type { Summary } from 'shockmesh';
import type { Lab, Settings } from '../lab.ts';
import { atLeast, atMost, type Criterion, observedOrder, type Row } from '../section.ts';

export const caseFile = (name: string): string => `verify/physics/cases/${name}.yaml`;

export const between = (least: number, most: number): Criterion => ({
  text: `${least} to ${most}`,
  holds: (ours) => ours >= least && ours <= most,
});

/** A patch of two levels that crosses the unit square, so that cells split and merge whatever the flow does. */
const SWEEP = { maxLevel: 2, regions: [{ where: 'hypot(x - t, y - 0.4) < 0.15', minLevel: 2 }] };

export const MESHES: Record<string, Settings> = {
  squares: {},
  triangles: { 'mesh.box.shape': 'triangle' },
  polygons: { 'mesh.box.shape': 'polygon' },
  'hybrid, refined': { 'mesh.box.shape': 'hybrid', 'mesh.box.cells': 8, adapt: SWEEP },
};

/** The furthest that any cell is from the given uniform values. */
export function departure({ range }: Summary, values: Record<string, number>): number {
  return Math.max(
    ...Object.entries(values).flatMap(([name, value]) => range[name].map((end) => Math.abs(end - value))),
  );
}

/** The order in L1 between two runs, the second with cells of half the size. */
export function orderRow(what: string, source: string, runs: Settings[], least: number, variable?: string): Row {
  return {
    what: `${what}, order`,
    criterion: atLeast(least),
    async ours(lab) {
      const coarse = await lab.error(source, runs[0], 'l1', variable);
      return observedOrder(coarse, await lab.error(source, runs[1], 'l1', variable));
    },
  };
}

export const withCells = (counts: number[], settings: Settings = {}): Settings[] =>
  counts.map((cells) => ({ ...settings, 'mesh.box.cells': cells }));

export const quick = (row: Row): Row => ({ ...row, quick: true });

export function conservationRow(what: string, source: string, settings: Settings = {}): Row {
  return {
    what: `${what}, relative loss of mass`,
    criterion: atMost(1e-12),
    async ours(lab) {
      const { initial, final, boundary } = (await lab.solve(source, settings)).summary.totals;
      return Math.abs(final[0] - initial[0] - boundary[0]) / initial[0];
    },
  };
}

/** The mean of a field over the cells whose centroid passes a test. */
export async function meanWhere(
  lab: Lab,
  source: Parameters<Lab['solve']>[0],
  field: string,
  holds: (x: number, y: number) => boolean,
): Promise<number> {
  const { fields, centroids, sizes } = (await lab.solve(source)).frame;
  const weights = sizes.map((size, cell) => (holds(centroids[2 * cell], centroids[2 * cell + 1]) ? size : 0));
  const sum = (values: Float64Array): number => values.reduce((total, value) => total + value);
  return sum(weights.map((weight, cell) => weight * fields[field][cell])) / sum(weights);
}
