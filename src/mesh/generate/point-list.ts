import { InputError } from '../../errors.ts';
import type { Point } from './spec.ts';

interface Row {
  line: number;
  values: number[];
}

/** Where x and y stand in a line of `width` fields. */
interface Header {
  width: number;
  columns: number[];
}

// Fortran writes exponents with D, and typeset tables have a true minus sign.
const NUMBER = /^[+\-−]?(\d+\.?\d*|\.\d+)([ed][+\-−]?\d+)?$/i;
const BRACKETED_POINT = /^[([]([^()[\]]*)[)\]],?$/;
const SPREADSHEET_ERROR = /#(N\/A|DIV\/0!|VALUE!|REF!|NUM!|NAME\?)/;
const COMMENT = /(#|!|%|\/\/).*/;

/**
 * Reads points from text, x and y on each line: an airfoil in the Selig or the Lednicer layout, or a table parted by
 * commas, semicolons, tabs or spaces. Titles and comments are skipped; a header may name the columns x and y.
 */
export function parsePointList(text: string, name: string): Point[] {
  const rows = readRows(text, name);
  if (rows.length < 2)
    throw new InputError(`${name} holds no list of points. Write one point per line, as "x y" or "x,y".`);
  const points = rows.map(({ values: [x, y] }): Point => [x, y]);
  return fromLednicer(points, `${name}, line ${rows[0].line}`) ?? points;
}

function fieldsOf(line: string): string[] {
  const plain = line.replace(BRACKETED_POINT, '$1').replaceAll(/["']/g, '').trim();
  return plain.split(/[;,]/.test(plain) ? /[;,]/ : /\s+/).map((field) => field.trim());
}

/** A comma between digits is a decimal mark if something else parts the columns. */
function hasDecimalComma(line: string): boolean {
  return /\d,\d/.test(line) && /[;\t]|\d +[+\-−]?\d|"[+-]?\d+,\d+"/.test(line) && !/[a-cf-z]/i.test(line);
}

/** Reads a line such as "id, X (mm), Y (mm)" or "# x/c y/c". */
function headerOf(line: string): Header | undefined {
  const names = fieldsOf(line.replace(/^[\s#!%/]+/, '').replaceAll(/ *[([].*?[)\]]/g, ''));
  const columns = [/^x(?![a-z])/i, /^y(?![a-z])/i].map((pattern) => names.findIndex((name) => pattern.test(name)));
  return columns.includes(-1) ? undefined : { width: names.length, columns };
}

function readRows(text: string, name: string): Row[] {
  const rows: Row[] = [];
  let header: Header | undefined;
  /** Words may follow the points, but not interrupt them. */
  let interruption: InputError | undefined;
  for (const [index, whole] of text
    .normalize('NFKC')
    .split(/\r\n?|\n/)
    .entries()) {
    const line = whole.replace(COMMENT, '').trim();
    const place = `${name}, line ${index + 1}`;
    if (SPREADSHEET_ERROR.test(whole))
      throw new InputError(`${place}: "${whole}" holds a spreadsheet's error. Correct it.`);
    if (hasDecimalComma(line)) {
      throw new InputError(`${place}: "${line}" has a decimal comma. Save the file with decimal points, as in 0.25.`);
    }
    const all = fieldsOf(line);
    const fields = (all.length === header?.width ? header.columns.map((column) => all[column]) : all).filter(Boolean);
    const numbers = fields.filter((field) => NUMBER.test(field));
    if (numbers.length < Math.max(2, fields.length)) {
      const fault = new InputError(`${place}: "${line}" is not a point. Write two numbers, or start the line with #.`);
      // A title may hold whole numbers, as in "NACA 0012". A short line with a fraction is rather a damaged point.
      const looksLikePoint = all.length === header?.width || (fields.length <= 2 && /\.\d/.test(line));
      if (numbers.length > 0 && (rows.length > 0 || (looksLikePoint && !(index === 0 && /^[a-z][^,;]*$/i.test(line)))))
        throw fault;
      if (rows.length === 0) header = headerOf(whole) ?? header;
      else if (fields.length > 0) interruption ??= fault;
      continue;
    }
    if (interruption) throw interruption;
    const values = numbers.map((field) => Number(field.replaceAll('−', '-').replace(/d/i, 'e')));
    // The MSES layout gives the four bounds of its grid before the points, and parts its elements by 999 999.
    if (rows.length === 1 && rows[0].values.length === 4 && values.length === 2) rows.pop();
    if (
      values.every((value) => value === 999) &&
      rows.length > 0 &&
      rows.at(-1)!.values.every((value) => Math.abs(value) < 2)
    ) {
      throw new InputError(`${place} starts a second element. Give each element a file, and list each as a hole.`);
    }
    const width = rows[0]?.values.length ?? values.length;
    if (values.length !== width) {
      throw new InputError(`${place} has ${values.length} numbers, but the lines before it have ${width}. Correct it.`);
    }
    rows.push({ line: index + 1, values });
  }
  checkPlane(rows, name);
  return rows;
}

/** Columns beyond the second must be a constant z; otherwise there is no telling which are x and y. */
function checkPlane(rows: Row[], name: string): void {
  const odd = rows.find(({ values }) => values.length > 3 || values[2] !== rows[0].values[2]);
  if (!odd) return;
  throw new InputError(
    `${name}, line ${odd.line} has ${odd.values.length} numbers, and it is unclear which are x and y. ` +
      'Keep two columns, or name them in a header line such as "id,x,y". Decimals need a point, not a comma.',
  );
}

/** Lednicer's layout gives the two counts, then the upper and the lower surface, each from the leading edge. */
function fromLednicer([counts, ...points]: Point[], place: string): Point[] | undefined {
  if (points.length < 4 || !counts.every((count) => Number.isInteger(count) && count >= 2)) return undefined;
  const restarts = [...points.keys()].filter((k) => k > 0 && points[k][0] < points[k - 1][0]);
  const [upper, lower] = counts;
  const isUnitChord = points.every(([x, y]) => Math.abs(x) < 1.5 && Math.abs(y) < 1);
  const sharesNose = points[upper]?.every((value, axis) => value === points[0][axis]);
  if (upper + lower === points.length && (sharesNose || (restarts.length === 1 && restarts[0] === upper))) {
    return [...points.slice(0, upper).toReversed(), ...points.slice(sharesNose ? upper + 1 : upper)];
  }
  if (!isUnitChord || Math.min(upper, lower) < 5) return undefined;
  throw new InputError(
    `${place} announces ${upper} upper and ${lower} lower points, but the ${points.length} points that follow do not ` +
      'form those two surfaces. Correct the counts, or check that the file is whole.',
  );
}
