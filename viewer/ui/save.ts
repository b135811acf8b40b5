import { csvHeader, csvRow } from '../../src/output/csv.ts';
import { fileStem } from '../../src/output/run-files.ts';
import { fieldsOf } from '../fields/catalog.ts';
import { sizeOf, type Sheet } from '../geometry/sheet.ts';
import { h } from './dom.ts';

export type Column = readonly [name: string, values: ArrayLike<number>];

export function saveFile(name: string, extension: string, content: Blob): void {
  const href = URL.createObjectURL(content);
  h('a', { href, download: `${fileStem(name)}.${extension}` }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}

export function savePng(name: string, canvas: HTMLCanvasElement): void {
  canvas.toBlob((blob) => blob && saveFile(name, 'png', blob));
}

export function saveCsv(name: string, columns: readonly Column[]): void {
  const rows = Array.from(columns[0][1], (_, k) =>
    csvRow(columns.map(([, values]) => (Number.isNaN(values[k]) ? undefined : values[k]))),
  );
  saveFile(
    name,
    'csv',
    new Blob([csvHeader(columns.map(([heading]) => heading)), rows.join('')], { type: 'text/csv' }),
  );
}

/** A row per cell: its centre and size, then the stored fields or, for a bare mesh, its quality. */
export function cellColumns(sheet: Sheet): Column[] {
  const { areas, centroids, mesh, fields } = sheet;
  const places = ['x', 'y']
    .slice(0, mesh.dimension)
    .map((name, k): Column => [name, areas.map((_, c) => centroids[2 * c + k])]);
  const quality = (): Column[] =>
    fieldsOf(sheet)
      .filter(({ name }) => name !== 'type' && name !== 'size')
      .map(({ name, values }) => [name, values]);
  const stored = Object.entries(fields);
  return [
    ...places,
    ['size', areas.map((_, cell) => sizeOf(sheet, cell))],
    ...(stored.length > 0 ? stored : quality()),
  ];
}
