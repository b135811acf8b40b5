/** A fault in a formula; `index` counts its characters from 0. */
export class FormulaError extends Error {
  readonly formula: string;
  readonly index: number;

  constructor(formula: string, index: number, message: string) {
    super(message);
    this.formula = formula;
    this.index = index;
  }
}

export interface Token {
  kind: 'number' | 'name' | 'symbol' | 'end';
  /** In its plain spelling: `**` is `^`, `&&` is `and`, `1D−3` is `1e-3`. */
  text: string;
  index: number;
}

export const DECIMAL_COMMA = 'Write decimals with a point (0.5, not 0,5), and numbers without separators.';

/** What word processors and other keyboards put in place of plain characters. Each stands for one character. */
const LOOKALIKES: readonly [RegExp, string][] = [
  [/[\u2010-\u2015\u2212\ufe63]/g, '-'],
  [/[×·⋅∗]/g, '*'],
  [/[÷⁄∕]/g, '/'],
  [/ˆ/g, '^'],
  [/[\u00ad\u200b-\u200f\u2060\ufeff]/g, ' '],
];

const SPELLINGS = new Map(
  Object.entries({ '**': '^', '&&': 'and', '||': 'or', '≤': '<=', '≥': '>=', '≠': '!=', '===': '==', '!==': '!=' }),
);

const CURES = new Map(
  Object.entries({
    '=': 'Compare with "==". Names are given values under "define".',
    '&': 'Write "and".',
    '|': 'Write "or", or abs(...) for a magnitude.',
    '%': 'Write mod(a, b) for a remainder, and a share as a plain number (0.05, not 5%).',
    '[': 'Use round brackets.',
    '{': 'Use round brackets.',
    ';': 'Separate arguments with commas.',
    '°': 'Multiply degrees by pi/180.',
    '.': 'A number has one point at most, and functions go by their bare names, as in sin(x).',
  }),
);

const NAME_PATTERN = String.raw`[\p{L}_][\p{L}\p{M}\d_₀-₉]*`;
export const NAME = new RegExp(`^${NAME_PATTERN}$`, 'u');

export const KEYWORDS = ['and', 'or', 'not'];

const SUPERSCRIPTS = '⁰¹²³⁴⁵⁶⁷⁸⁹⁻';
const TOKEN = new RegExp(
  [
    String.raw`\s+`,
    String.raw`(?<number>(?:\d+(?:\.\d*)?|\.\d+)(?:[eEdD][+-]?\d+)?)`,
    `(?<name>${NAME_PATTERN})`,
    '(?<power>⁻?[⁰¹²³⁴-⁹]+)',
    String.raw`(?<symbol>\*\*|&&|\|\||[=!]==|[<>=!]=|[-+*/^<>!?:,()≤≥≠])`,
  ].join('|'),
  'uy',
);

function plainCharacters(formula: string): string {
  const narrow = formula.replace(/[\uff01-\uff5e]/g, (wide) => wide.normalize('NFKC'));
  return LOOKALIKES.reduce((text, [pattern, plain]) => text.replace(pattern, plain), narrow);
}

export function tokenize(formula: string): Token[] {
  const text = plainCharacters(formula);
  const tokens: Token[] = [];
  for (let index = 0; index < text.length; index = TOKEN.lastIndex) {
    TOKEN.lastIndex = index;
    const match = TOKEN.exec(text);
    if (!match) {
      const character = String.fromCodePoint(text.codePointAt(index)!);
      const cure = CURES.get(character) ?? 'Remove it.';
      throw new FormulaError(formula, index, `${JSON.stringify(character)} has no meaning here. ${cure}`);
    }
    const { number, name, power, symbol } = match.groups!;
    if (number) tokens.push({ kind: 'number', text: number.replace(/d/i, 'e'), index });
    else if (symbol) tokens.push({ kind: 'symbol', text: SPELLINGS.get(symbol) ?? symbol, index });
    else if (power) {
      const exponent = Array.from(power, (digit) => '0123456789-'[SUPERSCRIPTS.indexOf(digit)]).join('');
      tokens.push({ kind: 'symbol', text: '^', index }, { kind: 'number', text: exponent, index });
    } else if (name) {
      const isKeyword = KEYWORDS.includes(name.toLowerCase());
      tokens.push({ kind: isKeyword ? 'symbol' : 'name', text: isKeyword ? name.toLowerCase() : name, index });
    }
  }
  tokens.push({ kind: 'end', text: '', index: text.trimEnd().length });
  return tokens;
}

/** The names in a formula, as they are written. The text may be no formula at all, such as a path. */
export function namesIn(text: string): string[] {
  const matches = plainCharacters(text).matchAll(new RegExp(TOKEN, 'gu'));
  return [...matches]
    .flatMap(({ groups }) => groups!.name ?? [])
    .filter((name) => !KEYWORDS.includes(name.toLowerCase()));
}
