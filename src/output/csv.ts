/** Tables of numbers under a row of names, quoted as in RFC 4180. Numbers keep every digit. */

/** Spreadsheets run a cell that starts with one of these as a formula; an apostrophe before it keeps it text. */
const FORMULA_START = /^'*[=+\-@\t\r]/;

function quote(name: string): string {
  const text = FORMULA_START.test(name) ? `'${name}` : name;
  return /[",\r\n]|^\s|\s$/.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
}

export function csvHeader(names: readonly string[]): string {
  return csvFields(names);
}

/** A missing value leaves its place empty. */
export function csvRow(values: readonly (number | undefined)[]): string {
  return `${values.join(',')}\n`;
}

/** A row that has text too. */
export function csvFields(values: readonly (string | number | undefined)[]): string {
  return `${values.map((value) => (typeof value === 'string' ? quote(value) : value)).join(',')}\n`;
}

/** The names in the first row, and the place where the second row starts. */
export function readCsvHeader(text: string): { names: string[]; end: number } {
  const names: string[] = [];
  const field = /(?:"((?:[^"]|"")*)"|([^,\r\n]*))(,|\r?\n)/y;
  for (let match = field.exec(text); match; match = field.exec(text)) {
    const name = match[1]?.replaceAll('""', '"') ?? match[2];
    names.push(name.startsWith("'") && FORMULA_START.test(name) ? name.slice(1) : name);
    if (match[3] !== ',') return { names, end: field.lastIndex };
  }
  return { names: [], end: text.length };
}

/** Columns by name, with NaN for an empty place. A last row without its line end is still being written: it is left out. */
export function parseCsv(text: string): Map<string, Float64Array> {
  const { names, end } = readCsvHeader(text);
  const rows = text.slice(end).split('\n').slice(0, -1);
  const columns = names.map(() => new Float64Array(rows.length));
  rows.forEach((row, r) => {
    const values = row.split(',');
    columns.forEach((column, k) => (column[r] = parseFloat(values[k])));
  });
  return new Map(names.map((name, k) => [name, columns[k]]));
}
