import { InputError } from '../../errors.ts';
import type { Point } from './spec.ts';

interface Row {
  line: number;
  values: number[];
}

// Fortran writes exponents with D, and typeset tables have a true minus sign.
const NUMBER = /^[+\-−]?(\d+\.?\d*|\.\d+)([ed][+\-−]?\d+)?$/i;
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
  const plain = line.replaceAll(/["'()[\]]/g, '');
  const fields = plain.split(/[;,]/.test(plain) ? /[;,\t]/ : /\s+/).map((field) => field.trim());
  return fields.filter((field) => field !== '');
}

/** A comma between digits is a decimal mark if something else parts the columns. */
function hasDecimalComma(line: string): boolean {
  return /\d,\d/.test(line) && /[;\t]|\d +[+\-−]?\d|"[+-]?\d+,\d+"/.test(line);
}

function readRows(text: string, name: string): Row[] {
  const rows: Row[] = [];
  let columns: number[] | undefined;
  let width = 0;
  let stray: string | undefined;
  text.split(/\r\n?|\n/).forEach((whole, index) => {
    const line = whole.replace(COMMENT, '').replaceAll('\u001a', '').trim();
    const place = `${name}, line ${index + 1}`;
    const fields = fieldsOf(line);
    if (fields.length === 0) return;
    if (hasDecimalComma(line) && !/[a-cf-z]/i.test(line)) {
      throw new InputError(`${place}: "${line}" has a decimal comma. Save the file with decimal points, as in 0.25.`);
    }
    const wanted = columns?.map((column) => fields[column] ?? '') ?? fields;
    if (wanted.length < 2 || !wanted.every((field) => NUMBER.test(field))) {
      const fault = `${place}: "${line}" is not a point. Write two numbers, x and y, or start the line with #.`;
      // Words may stand before and after the points, but a line with a number in it may be a damaged point.
      const looksLikePoint =
        NUMBER.test(wanted[0]) && (rows.length > 0 || (wanted.length === 2 && /^[+\-.\d]/.test(wanted[1])));
      if (looksLikePoint || (rows.length > 0 && wanted.some((field) => NUMBER.test(field))))
        throw new InputError(fault);
      if (rows.length > 0) stray ??= fault;
      else columns = namedColumns(fields) ?? columns;
      return;
    }
    if (stray) throw new InputError(stray);
    const values = wanted.map((field) => Number(field.replaceAll('−', '-').replace(/d/i, 'e')));
    // The MSES layout gives the four bounds of its grid before the points.
    if (rows.length === 1 && width === 4 && values.length === 2) rows.pop();
    if (rows.length === 0) width = values.length;
    if (values.length !== width) {
      throw new InputError(`${place} has ${values.length} numbers, but the lines before it have ${width}. Correct it.`);
    }
    rows.push({ line: index + 1, values });
  });
  checkPlane(rows, name);
  return rows;
}

/** The places of x and y in a header such as "id, X (mm), Y (mm)" or "x/c y/c". */
function namedColumns(fields: string[]): number[] | undefined {
  const names = fields.filter((field) => !/^(mm|cm|m|in|ft)$/.test(field));
  const columns = [/^x(?![a-z])/i, /^y(?![a-z])/i].map((pattern) => names.findIndex((field) => pattern.test(field)));
  return columns.includes(-1) ? undefined : columns;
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
