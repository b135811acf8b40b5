import type { EdgeTotals, MeshInfo } from './info.ts';

function brief(value: number, digits = 6): string {
  return String(Number(value.toPrecision(digits)));
}

/** The first column is set flush left and the others flush right. */
function table(rows: string[][]): string[] {
  const widths = rows[0].map((_, column) => rows.reduce((width, row) => Math.max(width, row[column].length), 0));
  const set = (text: string, column: number): string =>
    column ? text.padStart(widths[column]) : text.padEnd(widths[0]);
  return ['', ...rows.map((row) => row.map(set).join('  '))];
}

function groupTable(title: string, groups: Record<string, EdgeTotals>, dimension: number): string[] {
  const rows = Object.entries(groups).map(([name, { edges, length }]) => [name, String(edges), brief(length)]);
  if (rows.length === 0) return [];
  return table(
    [[title, dimension === 2 ? 'edges' : 'ends', 'length'], ...rows].map((row) => row.slice(0, dimension + 1)),
  );
}

export function describeCounts({ cells }: MeshInfo): string {
  const kinds = Object.entries(cells).filter(([, count]) => count > 0);
  const total = kinds.reduce((sum, [, count]) => sum + count, 0);
  return `${total} cells (${kinds.map(([name, count]) => `${count} ${name}`).join(', ')})`;
}

export function describeMesh(info: MeshInfo): string {
  const { dimension, quality, bounds } = info;
  const span = (low: number, high: number, digits?: number): string =>
    `${brief(low, digits)} to ${brief(high, digits)}`;
  const facts = [
    ['mesh', `${dimension}D, ${describeCounts(info)}`],
    ['points', String(info.points)],
    ['x', span(...bounds.x, 10)],
    ...(dimension === 2 ? [['y', span(...bounds.y, 10)]] : []),
    [dimension === 2 ? 'area' : 'length', `${brief(info.area)} (cells: ${span(quality.minSize, quality.maxSize, 3)})`],
    ...info.periodic.map((pair) => ['periodic', pair.join(' and ')]),
  ];
  if (dimension === 2) {
    facts.push(
      ['angles', `${span(quality.minAngle!, quality.maxAngle!, 4)} degrees`],
      ['aspect ratio', `up to ${brief(quality.maxAspectRatio!, 4)}`],
      ['skewness', `up to ${brief(quality.maxSkewness!, 3)}, mean ${brief(quality.meanSkewness!, 3)}`],
    );
  }
  const worst = quality.worst?.map((cell) => [
    `${cell.type} ${cell.cell}`,
    ...cell.at.map((value) => brief(value, 8)),
    cell.skewness.toFixed(3),
    cell.aspectRatio.toFixed(1),
    `${cell.minAngle.toFixed(1)} to ${cell.maxAngle.toFixed(1)}`,
  ]);
  return [
    ...facts.map(([name, value]) => name.padEnd(14) + value),
    ...groupTable('boundary', info.boundaries, dimension),
    ...groupTable('internal curve', info.internalCurves, dimension),
    ...(worst ? table([['worst cells', 'x', 'y', 'skewness', 'aspect', 'angles'], ...worst]) : []),
    ...info.warnings.map((warning) => `\nWarning: ${warning}`),
  ].join('\n');
}
