import { type Heap, Numbers, Table, type Views } from '../kernel/memory.ts';
import { Forest } from '../mesh/forest.ts';
import { Pool } from '../parallel/pool.ts';
import { MAX_RUNGS } from './options.ts';

export const MAX_VARIABLES = 32;
export const MAX_STAGES = 8;

/** Per cell in `cells`; one more entry closes the last cell's ranges. */
export const [OPERATOR, FIRST_MEMBER, FIRST_FACE, CELL_NODE] = [0, 1, 2, 3];
export const CELL_INTS = 4;

/** The doubles in a row, which holds one state. The padding is 0. */
export const rowLength = (variables: number): number => (variables === 1 ? 1 : 4 * Math.ceil(variables / 4));

const LAYOUT = {
  // Per cell, a row: the state, two stages, the variables to reconstruct, the equilibrium, the source times the volume.
  state: 'real',
  stageA: 'real',
  stageB: 'real',
  encoded: 'real',
  background: 'real',
  sourceRates: 'real',
  /** Per stage and cell, a row: the rate of change, for integrators that come back to it. */
  slopes: 'real',
  /** Per rung and cell, a row per monomial: the polynomial in the cell's frame. */
  polynomials: 'real',
  /** Per cell and tested variable: the least and the greatest value among it and the cells that touch it. */
  bounds: 'real',
  /** Per cell: its place in the MOOD cascade. */
  rungs: 'byte',
  /** The lists that chunks make, such as that of the cells which failed MOOD's tests. */
  failures: 'int',
  /** The items of a kernel that runs on some cells or faces only. */
  workList: 'int',
  /** Per chunk of failed cells; see `RepairTasks`. */
  repairs: 'int',
  cells: 'int',
  /** Per cell: 1 / volume, and h, the square root of its area (its length in 1D). */
  sizes: 'real',
  /** Per cell: from 0 to 1, how strong a shock it holds; its largest stable step; its entropy production. */
  shocks: 'real',
  steps: 'real',
  production: 'real',
  /** Per cell: each of `derivedFields`, when a frame is taken. */
  derived: 'real',
  /** Per cell: the level that it asks for and how far that reaches, before and after a round of widening. */
  wishes: 'int',
  widerWishes: 'int',
  /** Per cell and for two more, in an adaptation: how many cells it becomes, and then the number of the first. */
  places: 'int',
  /** Stencil members as cells; with a periodic rotation, their shifts too. */
  members: 'int',
  memberShifts: 'int',
  /** The faces round each cell, as 2 face + (0 if the cell is on the left, else 1). */
  cellFaces: 'int',
  /** Per face: the left cell, and the right one or -1 - (boundary condition). Faces that need no special care come first. */
  faceCells: 'int',
  /** Per face: the normal's x and y, the length, and 1 / (distance along the normal between the cells' centroids). */
  faceNormals: 'real',
  /** Per face and side: xi and eta of its first and of its last Gauss point, in that cell's frame. */
  facePoints: 'real',
  /** Per face: x and y of its middle. */
  facePlaces: 'real',
  faceEdges: 'int',
  specialFaces: 'int',
  /** Per face and side, a row: what flows into that cell. */
  fluxes: 'real',
  /** Per face: length times wave speed, and the shock strength. */
  faceSpeeds: 'real',
  /** Per face and side. */
  entropyFluxes: 'real',
  /** Per node of the forest: the place of its stencil record, negated if that is an earlier cell's. Per edge: its face. */
  records: 'int',
  faceOfEdge: 'int',
  /** Per chunk of cells: its counts, and then where its ranges start. */
  chunkCounts: 'int',
  /** Per chunk, a row. */
  partialSums: 'real',
} as const;

const REALS = {
  time: 1,
  /** Of the stage: next = start + keep (input - start) + own * rate + sum of slopeWeights * slopes; see `StagePlan`. */
  keep: 1,
  own: 1,
  reach: 1,
  slopeWeights: MAX_STAGES,
  /** The stage's weight in the step, times the time step. */
  share: 1,
  /** Per variable: its scale, and 1 / scale^2. */
  scales: MAX_VARIABLES,
  inverseSquares: MAX_VARIABLES,
  /** 1 / (the domain's length scale). */
  perLength: 1,
  /** Entropy production above which a cell splits. */
  threshold: 1,
};

const INTS = {
  // Addresses: the state that a stage reads, the rows that are reconstructed, and the state that it writes.
  input: 1,
  reconstructed: 1,
  output: 1,
  polynomials: MAX_RUNGS,
  /** The stage, if it draws on the slopes before it, or else -1; the bytes between two slopes. */
  slopeSlot: 1,
  slopeBytes: 1,
  measuresEntropy: 1,
  /** Whether any entry of `shocks` is above 0. */
  hasShocks: 1,
  /** Boundary fluxes are the physical ones, with nothing taken off to balance a source. */
  measuresForces: 1,
  /** What `fillWords` writes. */
  filler: 1,
  /** How much of `failures` the chunks of a MOOD round have taken. */
  repairCursor: 1,
  plainFaces: 1,
  faceCount: 1,
  /** Per shelf of the stencil store, the next free address and its limit, both over 8; a count of its clearings. */
  storeCursor: 2,
  storeLimit: 2,
  storeEpoch: 1,
};

export type ArrayName = keyof typeof LAYOUT;
export type RealName = keyof typeof REALS;
export type IntName = keyof typeof INTS;
export const ARRAY_NAMES = Object.keys(LAYOUT) as ArrayName[];

/** Everything that the threads share. Each thread makes one over the same memory. */
export class Workspace {
  readonly heap: Heap;
  readonly pool: Pool;
  readonly forest: Forest;
  readonly table: Table<typeof LAYOUT>;
  readonly reals: Numbers<RealName>;
  readonly ints: Numbers<IntName, 'int'>;

  constructor(heap: Heap, dimension: 1 | 2) {
    this.heap = heap;
    this.pool = new Pool(heap);
    this.forest = new Forest(heap, dimension);
    this.table = new Table(heap, LAYOUT);
    this.reals = new Numbers(heap, REALS);
    this.ints = new Numbers(heap, INTS, 'int');
  }

  get views(): Views<typeof LAYOUT> {
    return this.table.views;
  }

  get cellCount(): number {
    return this.forest.leafCount;
  }
}
