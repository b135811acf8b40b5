import type { Summary } from '../../src/output/summary.ts';
import type { CellStencils } from '../../src/solver/results.ts';
import { NoServer } from '../faults.ts';
import type { RootBoundaries } from '../geometry/boundaries.ts';
import type { Grid } from '../geometry/grid.ts';

export interface FrameRef {
  /** The time; the step in a steady run. */
  at: number;
  load(): Promise<Grid>;
}

/** The columns of `history.csv`, by name. */
export type History = ReadonlyMap<string, ArrayLike<number>>;

/** By boundary, the columns of its table at the latest step. */
export type Walls = ReadonlyMap<string, History>;

export interface Status {
  label: string;
  tone: 'busy' | 'good' | 'bad' | 'quiet';
  /** Shown in full, for a status that needs the user's attention. */
  detail?: string;
}

/** A list of frames in a run folder. */
export interface Series {
  file: string;
  label: string;
  isSlice: boolean;
  shown: boolean;
}

/** Where frames come from. Its members are replaced, never changed in place, and `onChange` is then called. */
export interface Source {
  readonly title: string;
  readonly frames: readonly FrameRef[];
  /** For frames that do not hold their own. */
  readonly boundaries?: RootBoundaries;
  /** Those that a run folder has. */
  readonly series?: readonly Series[];
  readonly history?: History;
  readonly walls?: Walls;
  readonly summary?: Summary;
  readonly status?: Status;
  /** The frame that the user has stopped at. A source that drops frames keeps this one. */
  held?: FrameRef;
  onChange: () => void;
  stencils(grid: Grid, cell: number): Promise<CellStencils>;
  close(): void;
}

export const DISCONNECTED: Status = { label: 'disconnected', tone: 'bad', detail: new NoServer().message };

export function statusOfSummary({ status, error, note }: Summary): Status {
  const tone = status === 'failed' ? 'bad' : status === 'interrupted' ? 'quiet' : 'good';
  return { label: status === 'max-steps' ? 'stopped at the step limit' : String(status), tone, detail: error ?? note };
}
