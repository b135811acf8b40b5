import { InputError } from '../errors.ts';
import { bareName } from '../text/suggest.ts';
import { caret, CaseError } from './case-error.ts';
import type { FormulaError } from './formula/tokens.ts';

export type Path = readonly (string | number)[];
export type Section = Record<string, unknown>;

/** Where a key and its value start in the text, in characters. */
export interface Offsets {
  key: number;
  value: number;
}

/** An override: how it was written, and the key that it set. */
export interface Change {
  label: string;
  path: Path;
}

export function isSection(value: unknown): value is Section {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}

/** The one of `names` that is `typed`, or else the only one that differs from it in letter case and separators. */
export function spelling<Name extends string>(typed: string, names: readonly Name[]): Name | undefined {
  if (names.includes(typed as Name)) return typed as Name;
  const bare = bareName(typed);
  const alike = names.filter((name) => bareName(name) === bare);
  return alike.length === 1 ? alike[0] : undefined;
}

export function valueAt(data: unknown, path: Path): unknown {
  return path.reduce<unknown>((parent, step) => {
    if (typeof parent !== 'object' || parent === null) return undefined;
    const key = spelling(String(step), Object.keys(parent));
    return key === undefined ? undefined : (parent as Section)[key];
  }, data);
}

export function dotted(path: Path): string {
  return path.map((step, k) => (typeof step === 'number' ? `[${step}]` : k > 0 ? `.${step}` : step)).join('');
}

export function errorAtOffset(file: string, text: string, offset: number, reason: string, key?: string): CaseError {
  const before = text.slice(0, offset).split('\n');
  const index = before.at(-1)!.length;
  const [line] = text.slice(offset - index).split('\n', 1);
  return new CaseError({ file, line: before.length, column: index + 1, key }, reason, caret(line, index));
}

const LEADING_KEY = /^((?:equations|mesh|scheme|adapt|time|boundaries)(?:\.\w+|\[\d+\])+)(: | (?=is |asks |has ))?/;

/** A case's data as it was written, with the means to point at any part of it. */
export class CaseDocument {
  readonly file: string;
  data: unknown;
  readonly changes: Change[] = [];
  private readonly text: string;
  /** Finds a key or, if it is absent, the nearest section round it. */
  readonly locate: (path: Path) => Offsets | undefined;

  constructor(file: string, data: unknown, text = '', locate: CaseDocument['locate'] = () => undefined) {
    this.file = file;
    this.data = data;
    this.text = text;
    this.locate = locate;
  }

  /** `pointAt` is the key, its value, or a character of the formula that is its value. */
  error(path: Path, reason: string, pointAt: keyof Offsets | FormulaError = 'value'): CaseError {
    const key = dotted(path) || undefined;
    const change = this.changeAt(path);
    const offsets = change ? undefined : this.locate(path);
    if (typeof pointAt === 'string') {
      if (offsets) return errorAtOffset(this.file, this.text, offsets[pointAt], reason, key);
      return new CaseError({ file: change?.label ?? this.file, key }, reason);
    }
    const { formula, index } = pointAt;
    const start = offsets && [offsets.value, offsets.value + 1].find((at) => this.text.startsWith(formula, at));
    if (start !== undefined) return errorAtOffset(this.file, this.text, start + index, reason, key);
    const { file, line, column } = this.error(path, reason);
    return new CaseError({ file, line, column, key }, reason, caret(formula, index));
  }

  /** Runs a step of another layer, and gives a place to its complaints: the key that they start with, or `path`. */
  async within<T>(path: Path, step: () => T | Promise<T>): Promise<T> {
    try {
      return await step();
    } catch (error) {
      if (!(error instanceof InputError) || error instanceof CaseError) throw error;
      const [whole = '', key, joint] = LEADING_KEY.exec(error.message) ?? [];
      if (!key) throw this.error(path, error.message, 'key');
      const steps = key.match(/\w+/g)!.map((step) => (/^\d+$/.test(step) ? Number(step) : step));
      const rest = error.message.slice(whole.length);
      throw this.error(steps, joint === ': ' ? rest : joint ? `This ${rest}` : error.message, 'key');
    }
  }

  private changeAt(path: Path): Change | undefined {
    const leads = (head: Path, whole: Path): boolean =>
      head.length <= whole.length && head.every((step, k) => bareName(String(step)) === bareName(String(whole[k])));
    return this.changes.findLast((change) => leads(change.path, path));
  }
}
