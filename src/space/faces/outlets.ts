import { dot } from '../../mesh/geometry/vectors.ts';
import type { Comm } from '../../runtime/comm/comm.ts';
import { exactSums } from '../../runtime/comm/exact-sums.ts';
import type { Column } from '../../runtime/records.ts';
import type { KernelData } from '../context.ts';

/** Fills `meanSpeeds`, for the boundaries whose conditions hold back the flow that comes in faster than the rest. */
export class Outlets {
  private readonly data: KernelData;
  private readonly comm: Comm;
  /** This rank's faces of each boundary that has such a condition on any. */
  private outlets: number[][] = [];

  constructor(data: KernelData, comm: Comm) {
    this.data = data;
    this.comm = comm;
  }

  rebuild(): void {
    const { config, shared } = this.data;
    const { connectivity, forest } = shared;
    const byBoundary: number[][] = [];
    for (const face of connectivity.boundaryFaces) {
      if (config.conditions[connectivity.conditionOf(face)].readsMeanSpeed)
        (byBoundary[forest.faces.boundary.get(connectivity.forestFaces.get(face))] ??= []).push(face);
    }
    const own = Array.from({ length: this.comm.max(byBoundary.length) }, (_, boundary) => byBoundary[boundary] ?? []);
    const counts = this.comm.sums(own.map(({ length }) => length));
    this.outlets = own.filter((_, boundary) => counts[boundary] > 0);
  }

  /** The velocity is the mean of the cells' along the boundary, weighted by its faces' sizes and their mass. */
  update(states: Column): void {
    const { config, shared, work } = this.data;
    const { connectivity } = shared;
    for (const faces of this.outlets) {
      const sizes = faces.map((face) => connectivity.faces.size.get(face));
      const amounts = Array.from({ length: config.variables }, (_, entry) =>
        faces.map((face, k) => sizes[k] * states.at(connectivity.leftOf(face), entry)),
      );
      const [total, ...sums] = exactSums(this.comm, [sizes, ...amounts]);
      const velocity = config.equations.velocity!(sums.map((value) => value / total));
      for (const face of faces)
        work.meanSpeeds.set(face - connectivity.plainCount, dot(velocity, connectivity.faces.normal.read(face)));
    }
  }
}
