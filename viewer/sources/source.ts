import type { Summary } from '../../src/output/summary.ts';
import type { CellStencils } from '../../src/solver/results.ts';
import type { Boundary } from '../geometry/boundaries.ts';
import type { Sheet } from '../geometry/sheet.ts';

export interface FrameRef {
  /** The time; the step in a steady run. */
  at: number;
  load(): Promise<Sheet>;
}

/** The columns of `history.csv`, by name. */
export type History = ReadonlyMap<string, ArrayLike<number>>;

export interface Status {
  label: string;
  tone: 'busy' | 'good' | 'bad' | 'quiet';
  /** Shown in full, for a status that needs the user's attention. */
  detail?: string;
}

/** Where frames come from. Its members are replaced, never changed in place, and `onChange` is then called. */
export interface Source {
  readonly title: string;
  readonly frames: readonly FrameRef[];
  /** For frames that do not hold their own. */
  readonly boundaries?: readonly Boundary[];
  readonly history?: History;
  readonly summary?: Summary;
  readonly status?: Status;
  onChange: () => void;
  stencils(sheet: Sheet, cell: number): Promise<CellStencils>;
  close(): void;
}

export function statusOfSummary({ status, error }: Summary): Status {
  const tone = status === 'failed' ? 'bad' : status === 'interrupted' ? 'quiet' : 'good';
  return { label: status === 'max-steps' ? 'stopped at the step limit' : String(status), tone, detail: error };
}
