import { InputError } from '../errors.ts';

/** Where a fault lies. Lines and columns count from 1; `key` is dotted, as in `initial.rho`. */
export interface Place {
  file: string;
  line?: number;
  column?: number;
  key?: string;
}

/** A fault in a case. The place is in the message and in fields, for editors. */
export class CaseError extends InputError implements Place {
  readonly file: string;
  readonly line?: number;
  readonly column?: number;
  readonly key?: string;
  /** The cause and the cure, without the place. */
  readonly reason: string;

  constructor({ file, line, column, key }: Place, reason: string, excerpt?: string) {
    const position = [file, line, column].filter((part) => part !== undefined).join(':');
    super(`${position}: ${key ? `${key}: ` : ''}${reason}${excerpt ? `\n${excerpt}` : ''}`);
    this.file = file;
    this.line = line;
    this.column = column;
    this.key = key;
    this.reason = reason;
  }
}

const EXCERPT_WIDTH = 100;

/** A line of text with a caret under one character, which counts from 0. A long line is cut round the caret. */
export function caret(line: string, index: number): string {
  const start = Math.max(0, Math.min(index - EXCERPT_WIDTH / 2, line.length - EXCERPT_WIDTH));
  const before = start > 0 ? '... ' : '';
  const after = start + EXCERPT_WIDTH < line.length ? ' ...' : '';
  const shown = line.slice(start, start + EXCERPT_WIDTH).replace(/[\s\p{Cc}]/gu, ' ');
  return `    ${before}${shown}${after}\n    ${' '.repeat(before.length + index - start)}^`;
}
