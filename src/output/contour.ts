import type { Frame } from '../solver/results.ts';
import { csvHeader, csvRow } from './csv.ts';

/** Where a field is 0, as segments x0, y0, x1, y1: by marching squares between the centres of a uniform 2D grid. */
export function zeroContour({ centroids, mesh }: Frame, values: Float64Array): number[][] {
  const centre = (cell: number): number[] => [centroids[2 * cell], centroids[2 * cell + 1]];
  const halfHeight = Math.abs(mesh.points[2 * mesh.corners[0] + 1] - centroids[1]);
  const order = [...values.keys()].sort((a, b) => {
    const rise = centroids[2 * a + 1] - centroids[2 * b + 1];
    return Math.abs(rise) > halfHeight ? rise : centroids[2 * a] - centroids[2 * b];
  });
  const width = order.findIndex((cell) => centroids[2 * cell + 1] > centroids[2 * order[0] + 1] + halfHeight);
  const segments: number[][] = [];
  for (let place = 0; place + width < order.length; place++) {
    if ((place + 1) % width === 0) continue;
    const square = [0, 1, width + 1, width].map((offset) => order[place + offset]);
    const crossings = square.flatMap((from, k) => {
      const to = square[(k + 1) % 4];
      if (values[from] > 0 === values[to] > 0) return [];
      const share = values[from] / (values[from] - values[to]);
      return [centre(from).map((start, axis) => start + share * (centre(to)[axis] - start))];
    });
    // At a saddle, the corners whose sign the middle lacks are cut off.
    if (square.reduce((sum, cell) => sum + values[cell], 0) > 0 !== values[square[0]] > 0)
      crossings.push(...crossings.splice(0, 1));
    for (let k = 0; k < crossings.length; k += 2) segments.push([...crossings[k], ...crossings[k + 1]]);
  }
  return segments;
}

export function contourCsv(frame: Frame): string {
  return csvHeader(['x0', 'y0', 'x1', 'y1']) + zeroContour(frame, frame.fields.phi).map(csvRow).join('');
}
