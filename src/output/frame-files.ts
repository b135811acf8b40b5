import { writeVtu } from '../mesh/formats/vtu-writer.ts';
import type { Frame } from '../solver/results.ts';
import { csvHeader, csvRow } from './csv.ts';

const WHOLE_FIELDS = ['level', 'degree'];
const ROWS_PER_PART = 4096;

/** Every field as cell data. ParaView reads the time from `TimeValue`. */
export function frameVtu({ mesh, fields, time, step }: Frame): Uint8Array {
  const cellData = Object.entries(fields).map(([name, values]) => [
    name,
    WHOLE_FIELDS.includes(name) ? new Uint8Array(values) : values,
  ]);
  return writeVtu(mesh, Object.fromEntries(cellData), { TimeValue: time, step });
}

/** A row per cell. It comes in parts, since a large mesh does not fit in one string. */
export function* frameCsv({ mesh, fields, primitives, centroids, sizes }: Frame): Iterable<string> {
  const axes = ['x', 'y'].slice(0, mesh.dimension);
  const columns = [sizes, fields.level, ...primitives.map((name) => fields[name])];
  yield csvHeader([...axes, 'size', 'level', ...primitives]);
  for (let first = 0; first < sizes.length; first += ROWS_PER_PART) {
    let part = '';
    for (let cell = first; cell < Math.min(first + ROWS_PER_PART, sizes.length); cell++) {
      part += csvRow([...axes.map((_, k) => centroids[2 * cell + k]), ...columns.map((values) => values[cell])]);
    }
    yield part;
  }
}
