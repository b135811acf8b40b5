import { isCollection, isMap, isNode, isPair, isScalar, isSeq, LineCounter, parseDocument, visit } from 'yaml';
import type { Alias, Node, Pair, Scalar, YAMLError, YAMLMap, YAMLSeq } from 'yaml';
import { CaseError } from './case-error.ts';
import { CaseDocument, dotted, errorAtOffset, spelling, type Offsets, type Path } from './document.ts';
import { DECIMAL_COMMA } from './formula/tokens.ts';
import { LIMITS } from './limits.ts';

type Refuse = (offset: number, reason: string) => never;

const QUOTE_IT = 'Put the formula in quotes';
const CONDITIONAL = `YAML takes the ":" of "a ? b : c" for the end of a key. ${QUOTE_IT}, or write if(a, b, c).`;
const TOO_DEEP = `Lists and sections are nested more than ${LIMITS.nesting} deep. Look for stray brackets.`;

/** What a line that YAML cannot read most often means. */
const LINE_FAULTS: readonly [RegExp, string][] = [
  [/^\s*```/, 'This is a Markdown fence, not part of the case. Remove it, and the one at the end.'],
  [/^ *\t/, 'YAML cannot be indented with tabs. Use spaces.'],
  [/\?.*:/, CONDITIONAL],
  [/(^|\s)(\/\/|\/\*)/, 'Comments start with "#" in YAML, and JSON has none.'],
  [/: +"[^"]*\\[^"]*"/, 'Inside double quotes "\\" starts an escape. Write paths with "/", or use single quotes.'],
  [/: +- /, 'YAML takes "- " for the start of a list. Remove the space after the minus sign.'],
  [/: +[!&*]/, `YAML gives a meaning to "!", "&" and "*" at the start of a value. ${QUOTE_IT}.`],
  [/^\s*[\w-]+\s*=/, 'Write "key: value", with a colon in place of "=".'],
  [/^\s*[\w-]+:[^\s]/, 'Put a space after the colon.'],
  [/^\s*[\w-]+( +[^:]*)?$/, 'This line has no colon. Write "key: value".'],
];

function explain(error: YAMLError, text: string): string {
  if (error.code === 'MULTIPLE_DOCS') return 'A second YAML document starts here. Keep one case in a file.';
  if (error.code === 'RESOURCE_EXHAUSTION') return TOO_DEEP;
  const line = text.slice(0, error.pos[0]).split('\n').at(-1)! + text.slice(error.pos[0]).split('\n', 1)[0];
  const code = line.slice(0, 1000).replace(/(^|\s)#.*/, '');
  const general = `This is not valid YAML or JSON: ${error.message}. Check the indentation, brackets and quotes here and above.`;
  return LINE_FAULTS.find(([pattern]) => pattern.test(code))?.[1] ?? general;
}

const isPlain = (node: unknown): node is Scalar => isScalar(node) && node.type === 'PLAIN';
const startOf = (node: unknown): number | undefined => (isNode(node) ? node.range?.[0] : undefined);
const keyOf = ({ key }: Pair): string => (isScalar(key) ? String(key.source ?? key.value) : '');

/** Between brackets or braces YAML splits at every comma and colon, also those of numbers and formulas. */
function checkFlow(collection: YAMLMap | YAMLSeq, text: string, refuse: Refuse): void {
  const ends: number[] = [];
  for (const item of collection.items) {
    const value = isPair(item) ? item.value : item;
    if (!isPlain(value)) continue;
    const source = value.source ?? '';
    if (source.split('(').length > source.split(')').length && text[value.range![1]] === ',') {
      refuse(
        value.range![1],
        `Between { } or [ ] a comma ends the value. ${QUOTE_IT}, or give its key a line of its own.`,
      );
    }
    ends.push(value.range![1]);
  }
  const tight = ends.find((end) => /^\d,\d/.test(text.slice(end - 1, end + 2)));
  if (tight === undefined) return;
  const isSuspect = isMap(collection)
    ? collection.items.some((pair) => startOf(pair.key) === tight + 1 && pair.value === null)
    : ends.some((end) => text.startsWith(', ', end));
  if (isSuspect)
    refuse(tight, `This looks like a decimal comma. ${DECIMAL_COMMA} Between items, put a space after it.`);
}

function checkKeys(map: YAMLMap, lines: LineCounter, refuse: Refuse): void {
  const seen = new Map<string, number>();
  for (const pair of map.items) {
    const [key, offset] = [keyOf(pair), startOf(pair.key) ?? startOf(map) ?? 0];
    if (!isScalar(pair.key)) refuse(offset, 'A key must be a plain name. Look for doubled braces or a stray colon.');
    if (isPlain(pair.key) && key.includes('?')) refuse(offset, CONDITIONAL);
    if (pair.value === null && key.includes(':')) refuse(offset, 'Put a space after the colon.');
    if (seen.has(key)) {
      refuse(offset, `"${key}" is given twice, here and in line ${lines.linePos(seen.get(key)!).line}. Keep one.`);
    }
    if (seen.size === LIMITS.keysInSection)
      refuse(offset, `A section may have ${LIMITS.keysInSection} keys. Use fewer.`);
    seen.set(key, offset);
    // A boundary called 007 or 1.10 keeps its spelling.
    if (key !== '<<') pair.key.value = key;
  }
}

/** Aliases may make data far larger than its text, or endless. */
function checkExpansion(data: unknown, refuse: Refuse): void {
  let characters = 0;
  const walk = (value: unknown, depth: number): void => {
    characters += 2 + (typeof value === 'string' ? value.length : 0);
    if (characters > LIMITS.expandedCharacters || depth > LIMITS.nesting) {
      const size = `${LIMITS.expandedCharacters} characters or ${LIMITS.nesting} levels`;
      refuse(0, `With its aliases written out the case has over ${size}. Use fewer aliases.`);
    }
    if (typeof value === 'object' && value !== null) for (const item of Object.values(value)) walk(item, depth + 1);
  };
  walk(data, 0);
}

function locate(root: unknown, path: Path): Offsets {
  let node = root;
  let offsets = { key: startOf(root) ?? 0, value: startOf(root) ?? 0 };
  for (const step of path) {
    let key: number | undefined;
    if (isMap(node)) {
      const keys = node.items.map(keyOf);
      const pair: Pair | undefined = node.items[keys.indexOf(spelling(String(step), keys)!)];
      [key, node] = [startOf(pair?.key), pair?.value];
    } else if (isSeq(node)) {
      node = node.items[Number(step)];
      key = startOf(node);
    }
    if (key === undefined) return { key: offsets.key, value: offsets.key };
    offsets = { key, value: isCollection(node) && !node.flow ? key : (startOf(node) ?? key) };
  }
  return offsets;
}

/** Text copied from a page often has no-break spaces where YAML needs plain ones. Offsets stay as they are. */
function withPlainSpaces(text: string): string {
  const spaces = /(?<=^|[:,\-[{])[ \u00a0\u2000-\u200a\u202f\u3000]+/gm;
  return text
    .replace(/^\ufeff/, '')
    .replace(/\r\n?/g, '\n')
    .replace(spaces, (run) => ' '.repeat(run.length));
}

/** Reads YAML, of which JSON is a part. */
export function readYaml(written: string, file: string): CaseDocument {
  if (written.length > LIMITS.caseCharacters) {
    const cure = 'Keep meshes and long point lists in files of their own.';
    throw new CaseError(
      { file },
      `A case may have ${LIMITS.caseCharacters} characters, and this has ${written.length}. ${cure}`,
    );
  }
  const text = withPlainSpaces(written);
  const refuseIn =
    (path: Path): Refuse =>
    (offset, reason) => {
      throw errorAtOffset(file, text, offset, reason, dotted(path) || undefined);
    };
  const refuse: Refuse = refuseIn([]);
  const lines = new LineCounter();
  const options = { schema: 'core', merge: true, uniqueKeys: false, prettyErrors: false, resolveKnownTags: false };
  const document = parseDocument(text, { ...options, lineCounter: lines });
  const fault = document.errors[0] ?? document.warnings.find(({ code }) => code === 'TAG_RESOLVE_FAILED');
  if (fault) refuse(fault.pos[0], explain(fault, text));

  const anchors = new Set<string>();
  let aliases = 0;
  visit(document, {
    Alias(_, { source, range }: Alias) {
      if (++aliases > LIMITS.aliases) refuse(range![0], `A case may have ${LIMITS.aliases} aliases. Use "define".`);
      if (!anchors.has(source))
        refuse(range![0], `There is no anchor "&${source}" above this alias. Add it, or remove the "*".`);
    },
    Node(_, node: Node, ancestors) {
      if (ancestors.length > 2 * LIMITS.nesting) refuse(startOf(node) ?? 0, TOO_DEEP);
      if (node.anchor) anchors.add(node.anchor);
      if (node.tag === '!')
        refuse(startOf(node) ?? 0, `YAML drops a "!" at the start of a value. ${QUOTE_IT}, or write "not".`);
      if (!isCollection(node)) return;
      const refuseHere = refuseIn(ancestors.filter(isPair).map(keyOf));
      if (node.flow) checkFlow(node, text, refuseHere);
      if (isMap(node)) checkKeys(node, lines, refuseHere);
    },
  });

  let data: unknown;
  try {
    data = document.toJS({ maxAliasCount: 10 * LIMITS.aliases });
  } catch (error) {
    refuse(
      0,
      `The aliases of this case cannot be written out: ${(error as Error).message}. Use fewer, and merge only sections.`,
    );
  }
  checkExpansion(data, refuse);
  return new CaseDocument(file, data, text, (path) => locate(document.contents, path));
}
