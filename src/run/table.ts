import { appendFileSync, truncateSync } from 'node:fs';
import { csvHeader, csvRow, readCsvHeader } from '../output/csv.ts';
import { readIfPresent, writeAtomically, WriteError } from './files.ts';

/** A CSV file that grows through a run. Its first column is the step. */
export class Table {
  private readonly path: string;
  /** Empty places for the columns that earlier rows have and new ones do not. */
  private readonly padding: undefined[];
  private pending = '';
  /** The bytes of the file's whole rows, and whether a failed write may have left more. */
  private bytes: number;
  private isTorn = false;
  /** The step of the last row; -1 if there is none. */
  lastStep = -1;

  /** Keeps the rows already in the file up to `throughStep`, and all their columns. */
  constructor(path: string, columns: readonly string[], throughStep: number) {
    this.path = path;
    const text = readIfPresent(path)?.toString() ?? '';
    const { names: before, end } = readCsvHeader(text);
    const names = [...columns, ...before.filter((name) => !columns.includes(name))];
    const places = names.map((name) => before.indexOf(name));
    const lines = [csvHeader(names)];
    for (const line of text.slice(end).split(/\r?\n/).slice(0, -1)) {
      const values = line.split(',');
      const step = Number(values[0]);
      if (values.length !== before.length || !(step > this.lastStep && step <= throughStep)) continue;
      lines.push(`${places.map((place) => values[place]).join(',')}\n`);
      this.lastStep = step;
    }
    this.padding = Array.from({ length: names.length - columns.length });
    const kept = lines.join('');
    writeAtomically(path, kept);
    this.bytes = Buffer.byteLength(kept);
  }

  add(row: readonly (number | undefined)[]): void {
    this.pending += csvRow([...row, ...this.padding]);
    this.lastStep = row[0]!;
  }

  /** Rows that cannot be written are kept for the next try. */
  flush(): void {
    if (!this.pending) return;
    try {
      if (this.isTorn) truncateSync(this.path, this.bytes);
      this.isTorn = true;
      appendFileSync(this.path, this.pending);
    } catch (error) {
      throw new WriteError(this.path, error);
    }
    this.isTorn = false;
    this.bytes += Buffer.byteLength(this.pending);
    this.pending = '';
  }
}
