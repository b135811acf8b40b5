import { mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { type CaseInput, createSimulation, type Frame, run, type Simulation, type Summary } from 'shockmesh';
import { parseCsv } from '../src/output/csv.ts';

export const ROOT = fileURLToPath(new URL('..', import.meta.url));

/** An example's name, a path from the project's root, or a case. The report can give no command for the last. */
export type Source = string | CaseInput;

/** As with `--set`: `{ 'scheme.order': 5 }`. */
export type Settings = Record<string, unknown>;

export interface Outcome {
  summary: Summary;
  frame: Frame;
}

function commandOf(source: string, settings: Settings): string {
  const flags = Object.entries(settings).map(([key, value]) => {
    const flag = `${key}=${typeof value === 'string' ? value : JSON.stringify(value)}`;
    return ` --set ${/^[\w.=/+-]+$/.test(flag) ? flag : `'${flag}'`}`;
  });
  return `shockmesh run ${source}${flags.join('')}`;
}

const located = (source: Source): Source =>
  typeof source === 'string' && source.includes('/') ? join(ROOT, source) : source;

/** Runs cases on one thread, each once, and notes the commands that would do the same. */
export class Lab {
  private readonly outcomes = new Map<Source, Promise<Outcome>>();
  private readonly commands = new Set<string>();

  /** Hands a simulation at t = 0 to `use`, and closes it afterwards. */
  async open<T>(source: Source, settings: Settings, use: (simulation: Simulation) => T): Promise<Awaited<T>> {
    if (typeof source === 'string') this.commands.add(commandOf(source, settings));
    const simulation = await createSimulation(located(source), { overrides: settings, threads: 1 });
    try {
      return await use(simulation);
    } finally {
      await simulation.close();
    }
  }

  /** Runs a case to its end. A case given as an object is run again unless it is the same object, with no settings. */
  solve(source: Source, settings: Settings = {}): Promise<Outcome> {
    const key = typeof source === 'string' ? commandOf(source, settings) : source;
    if (typeof key === 'string') this.commands.add(key);
    const isKept = typeof key === 'string' || Object.keys(settings).length === 0;
    const outcome =
      (isKept && this.outcomes.get(key)) ||
      this.open(source, settings, (simulation) => {
        simulation.advance();
        return { summary: simulation.summary(), frame: simulation.frame() };
      });
    if (isKept) this.outcomes.set(key, outcome);
    return outcome;
  }

  /** Runs a case to its end, and hands `use` a simulation of it that starts from there, with other settings. */
  async carry<T>(
    source: string,
    [first, second]: readonly Settings[],
    use: (later: Simulation, earlier: Summary) => T,
  ): Promise<Awaited<T>> {
    return this.withFolder(source, { ...first, 'output.formats': [] }, (out, summary) =>
      this.open(source, { initial: { from: out }, ...second }, (later) => use(later, summary)),
    );
  }

  /** The columns of a boundary's table, at the end of a run. */
  boundaryTable(source: string, settings: Settings, name: string): Promise<Record<string, Float64Array>> {
    return this.withFolder(source, { ...settings, 'output.formats': [] }, (out) =>
      Object.fromEntries(parseCsv(readFileSync(join(out, `boundary-${name}.csv`), 'utf8'))),
    );
  }

  private async withFolder<T>(
    source: string,
    overrides: Settings,
    use: (folder: string, summary: Summary) => T,
  ): Promise<Awaited<T>> {
    const out = mkdtempSync(join(tmpdir(), 'shockmesh-verify-'));
    this.commands.add(`${commandOf(source, overrides)} --out ${out}`);
    try {
      return await use(out, (await run(located(source), { overrides, out, force: true, threads: 1 })).summary);
    } finally {
      rmSync(out, { recursive: true });
    }
  }

  /** A norm of the error in a variable, by default the first. `l1` and `l2` are means weighted by area. */
  async error(source: Source, settings: Settings, norm: 'l1' | 'l2' | 'linf', variable?: string): Promise<number> {
    const { summary, frame } = await this.solve(source, settings);
    return summary.errors![variable ?? frame.primitives[0]][norm];
  }

  /** The commands of the runs asked for since the last call. */
  takeCommands(): string[] {
    const commands = [...this.commands];
    this.commands.clear();
    return commands;
  }
}

/** For a run that several rows read. */
export function oncePerLab<T>(compute: (lab: Lab) => T): (lab: Lab) => T {
  const results = new WeakMap<Lab, T>();
  return (lab) => results.get(lab) ?? results.set(lab, compute(lab)).get(lab)!;
}
