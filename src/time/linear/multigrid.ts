// Multigrid by aggregation for (A x)_i = mass_i x_i + sum_j coupling_ij (x_i - x_j), with damped Jacobi sweeps.
import type { Value } from '../../compiler/ir.ts';
import type { Comm } from '../../runtime/comm/comm.ts';
import { FACING, type GhostOwners, Halo } from '../../runtime/comm/halo.ts';
import type { Heap } from '../../runtime/heap.ts';
import { ARRAY, type Jobs, type KernelArguments, recordsLike } from '../../runtime/jobs.ts';
import { arrayAt } from '../../runtime/kernel-records.ts';
import { arrayOf, type Column, int, real, type Records, recordsOf, reserve } from '../../runtime/records.ts';
import type { CellGraph } from '../../space/cell-graph.ts';
import type { Context } from '../../space/context.ts';
import { invertPositive } from '../../space/dense.ts';
import { kernel, type Kernels, LIGHT_GRAIN } from '../../space/kernel.ts';
import { aggregatesOf, coarsened, membersOf } from './aggregates.ts';
import type { Vector } from './vectors.ts';

const DAMPING = 0.8;
/** So many nodes are solved for directly. */
const COARSEST = 32;

/** `gain` is the damping over the diagonal. `member` lists the nodes by their aggregates on the next level. */
export const NODE = { mass: real(), gain: real(), firstLink: int(), parent: int(), member: int(), firstMember: int() };
export const LINK = { coupling: real(), other: int() };
const SYSTEM = { nodes: recordsLike(NODE), links: recordsLike(LINK), x: ARRAY, b: ARRAY, output: ARRAY } as const;

/** b - A x. */
function defect({ k }: Context, { nodes, links, x, b }: KernelArguments<typeof SYSTEM>, node: Value): Value {
  const values = arrayAt(k, real(), x);
  const own = values.get(node);
  const sum = k.variable(k.sub(arrayAt(k, real(), b).get(node), k.mul(nodes.mass.get(node), own)));
  k.loop(nodes.firstLink.get(node), nodes.firstLink.get(k.add(node, 1)), 1, (link) =>
    sum.addProduct(links.coupling.get(link), k.sub(values.get(links.other.get(link)), own)),
  );
  return sum.get();
}

const relaxFromZero = kernel(SYSTEM, 4 * LIGHT_GRAIN, ({ k }, { nodes, b, output }) =>
  k.forEachItem((node) =>
    arrayAt(k, real(), output).set(node, k.mul(nodes.gain.get(node), arrayAt(k, real(), b).get(node))),
  ),
);

const relax = kernel(SYSTEM, LIGHT_GRAIN, (c, system) =>
  c.k.forEachItem((node) => {
    const [x, output] = [system.x, system.output].map((address) => arrayAt(c.k, real(), address));
    output.set(node, c.k.fma(system.nodes.gain.get(node), defect(c, system, node), x.get(node)));
  }),
);

/** Its items are the aggregates. */
const restrict = kernel(SYSTEM, LIGHT_GRAIN / 4, (c, system) =>
  c.k.forEachItem((parent) => {
    const [{ k }, { firstMember, member }] = [c, system.nodes];
    const sum = k.variable(0);
    k.loop(firstMember.get(parent), firstMember.get(k.add(parent, 1)), 1, (place) =>
      sum.add(defect(c, system, member.get(place))),
    );
    arrayAt(k, real(), system.output).set(parent, sum.get());
  }),
);

/** Adds to the output the aggregates' x. */
const prolong = kernel(SYSTEM, 4 * LIGHT_GRAIN, ({ k }, { nodes, x, output }) =>
  k.forEachItem((node) => {
    const [coarse, fine] = [x, output].map((address) => arrayAt(k, real(), address));
    fine.set(node, k.add(fine.get(node), coarse.get(nodes.parent.get(node))));
  }),
);

interface Arrays extends Record<'x' | 'b' | 'spare', Vector> {
  nodes: Records<typeof NODE>;
  links: Records<typeof LINK>;
  halo: Halo;
}

interface Level extends Arrays {
  count: number;
  ghosts: GhostOwners;
  /** Per link, the one of the next level that it is part of. */
  coarseLinks?: Int32Array;
}

/** Aggregates keep within their ranks, so the number of iterations depends a little on those. */
export class Multigrid {
  readonly kernels: Kernels = { relaxFromZero, relax, restrict, prolong };
  private readonly heap: Heap;
  private readonly jobs: Jobs;
  private readonly comm: Comm;
  private readonly dimension: number;
  private readonly arrays: Arrays[] = [];
  private levels: Level[] = [];
  /** Of the last level: where each rank's nodes start among all, and the inverse of its matrix. */
  private offsets: number[] = [];
  private inverse: Float64Array = new Float64Array();

  constructor(heap: Heap, jobs: Jobs, comm: Comm, dimension: number) {
    this.heap = heap;
    this.jobs = jobs;
    this.comm = comm;
    this.dimension = dimension;
  }

  /** Its masses and couplings are the caller's to write, before `renew`. */
  get finest(): Pick<Level, 'nodes' | 'links'> {
    return this.levels[0];
  }

  private get passes(): number {
    return Math.max(2, this.dimension);
  }

  /** A link that leads nowhere leads to its own node. Ghosts follow the graph's own nodes. */
  connect(finest: CellGraph, finestGhosts: GhostOwners): void {
    const { comm } = this;
    this.levels = [];
    for (let [graph, ghosts] = [finest, finestGhosts]; ;) {
      const level = this.addLevel(graph, ghosts);
      if (comm.sum(level.count) <= Math.max(COARSEST, comm.size)) break;
      const aggregates = aggregatesOf(graph, this.passes);
      const { firstMembers, members } = membersOf(aggregates);
      aggregates.parents.forEach((parent, node) => {
        level.nodes.parent.set(node, parent);
        level.nodes.member.set(node, members[node]);
        level.spare.set(node, parent);
      });
      firstMembers.forEach((first, parent) => level.nodes.firstMember.set(parent, first));
      level.halo.share([level.spare], FACING);
      const [owners, numbers, known]: [number[], number[], Map<number, number>] = [[], [], new Map()];
      const ghostParent = (ghost: number): number => {
        const [owner, number] = [level.ghosts.owners[ghost - level.count], level.spare.get(ghost)];
        const key = number * comm.size + owner;
        if (!known.has(key)) known.set(key, aggregates.count + Math.min(owners.push(owner), numbers.push(number)) - 1);
        return known.get(key)!;
      };
      const coarse = coarsened(graph, aggregates, (node) => aggregates.parents[node] ?? ghostParent(node));
      [graph, ghosts, level.coarseLinks] = [coarse.graph, { owners, numbers }, coarse.links];
    }
    const counts = comm.allGather(this.levels.at(-1)!.count);
    this.offsets = counts.reduce((starts, count) => [...starts, starts.at(-1)! + count], [0]);
  }

  private addLevel({ starts, neighbours }: CellGraph, ghosts: GhostOwners): Level {
    const { heap, comm, levels } = this;
    const vector = (): Vector => arrayOf(heap, real());
    const arrays = (this.arrays[levels.length] ??= {
      nodes: recordsOf(heap, NODE),
      links: recordsOf(heap, LINK),
      halo: new Halo(comm, heap),
      x: vector(),
      b: vector(),
      spare: vector(),
    });
    const [count, { length }] = [starts.length - 1, ghosts.owners];
    reserve(count + length + 1, arrays.nodes, arrays.x, arrays.b, arrays.spare);
    reserve(neighbours.length, arrays.links);
    starts.forEach((first, node) => arrays.nodes.firstLink.set(node, first));
    neighbours.forEach((other, link) => arrays.links.other.set(link, other));
    if (comm.link) arrays.halo.connect(count, ghosts, [length]);
    return levels[levels.push({ ...arrays, count, ghosts }) - 1];
  }

  /** Sums of couplings are scaled down to what cells of the aggregates' size would have. */
  renew(): void {
    const thinning = 2 ** (-this.passes / this.dimension);
    this.levels.forEach(
      ({ nodes: { mass, gain, firstLink, parent }, links: { coupling }, count, coarseLinks }, depth) => {
        const next = this.levels[depth + 1];
        if (!coarseLinks) return;
        for (let node = 0; node < next.count; node++) next.nodes.mass.set(node, 0);
        for (let link = next.nodes.firstLink.get(next.count) - 1; link >= 0; link--) next.links.coupling.set(link, 0);
        const [masses, couplings] = [next.nodes.mass, next.links.coupling];
        for (let node = 0, link = 0; node < count; node++) {
          let diagonal = mass.get(node);
          masses.set(parent.get(node), masses.get(parent.get(node)) + diagonal);
          for (const end = firstLink.get(node + 1); link < end; link++) {
            const own = coupling.get(link),
              coarse = coarseLinks[link];
            diagonal += own;
            if (coarse >= 0) couplings.set(coarse, couplings.get(coarse) + thinning * own);
          }
          gain.set(node, DAMPING / diagonal);
        }
      },
    );
    this.invertCoarsest();
  }

  private invertCoarsest(): void {
    const { comm, offsets } = this;
    const [{ nodes, links, count, ghosts }, size] = [this.levels.at(-1)!, offsets.at(-1)!];
    const placeOf = (node: number): number =>
      node < count ? offsets[comm.rank] + node : offsets[ghosts.owners[node - count]] + ghosts.numbers[node - count];
    const matrix = Array<number>(size * size).fill(0);
    for (let node = 0; node < count; node++) {
      const own = placeOf(node);
      matrix[size * own + own] += nodes.mass.get(node);
      for (let link = nodes.firstLink.get(node); link < nodes.firstLink.get(node + 1); link++) {
        matrix[size * own + own] += links.coupling.get(link);
        matrix[size * own + placeOf(links.other.get(link))] -= links.coupling.get(link);
      }
    }
    this.inverse = invertPositive(Float64Array.from(comm.sums(matrix)), size);
  }

  private solveCoarsest(x: Column, b: Column): void {
    const { comm, offsets, inverse } = this;
    const [first, end, size] = [offsets[comm.rank], offsets[comm.rank + 1], offsets.at(-1)!];
    const all = comm.sums(Array.from({ length: size }, (_, k) => (k >= first && k < end ? b.get(k - first) : 0)));
    for (let row = first; row < end; row++) {
      let sum = 0;
      for (let column = 0; column < size; column++) sum += inverse[size * row + column] * all[column];
      x.set(row - first, sum);
    }
  }

  /** A W-cycle from x = 0, or with `goesOn` from the x that there is. */
  cycle(x: Vector, b: Vector, depth = 0, goesOn = false): void {
    const { jobs, levels } = this;
    const [{ nodes, links, halo, spare, count }, next] = [levels[depth], levels[depth + 1]];
    if (!next) return this.solveCoarsest(x, b);
    const run = (job: typeof relax, from: Vector, output: Vector, items = count): void => {
      if (job === relax || job === restrict) halo.share([from], FACING);
      jobs.run(job, items, { nodes, links, x: from, b, output });
    };
    run(goesOn ? relax : relaxFromZero, x, spare);
    run(restrict, spare, next.b, next.count);
    this.cycle(next.x, next.b, depth + 1);
    if (levels[depth + 2]) this.cycle(next.x, next.b, depth + 1, true);
    run(prolong, next.x, spare);
    run(relax, spare, x);
  }
}
