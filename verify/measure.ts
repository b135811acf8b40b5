import type { Lab } from './lab.ts';
import type { Row } from './section.ts';

export interface Finding {
  row: Row;
  /** NaN if the run failed, and then `failure` says why. */
  ours: number;
  failure?: string;
  verdict: 'met' | 'missed' | 'shown';
  commands: string[];
}

export async function measure(row: Row, lab: Lab): Promise<Finding> {
  try {
    const ours = await row.ours(lab);
    const verdict = !row.criterion ? 'shown' : row.criterion.holds(ours, row.reference ?? NaN) ? 'met' : 'missed';
    return { row, ours, verdict, commands: lab.takeCommands() };
  } catch (error) {
    const failure = error instanceof Error ? error.message : String(error);
    return { row, ours: NaN, failure, verdict: 'missed', commands: lab.takeCommands() };
  }
}
