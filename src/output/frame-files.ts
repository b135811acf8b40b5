import { typeKeys } from '../meshing/formats/vtk/blocks.ts';
import { weld } from '../meshing/formats/vtk/weld.ts';
import { escapeXml } from '../meshing/formats/vtk/xml.ts';
import { writeVtu } from '../meshing/formats/vtu-writer.ts';
import { withoutUnusedPoints } from '../meshing/join.ts';
import { axesOf } from '../mesh/mesh-data.ts';
import { AXES } from '../physics/equations.ts';
import { Comm } from '../runtime/comm/comm.ts';
import { NETWORK_FIELDS } from '../solver/network-frame.ts';
import type { AnyFrame, Frame } from '../solver/results.ts';
import { csvHeader, csvRow } from './csv.ts';
import { placesInSpace, type SlicePlane } from './slice-plane.ts';

const WHOLE_FIELDS = ['level', 'degree'];
const ROWS_PER_PART = 4096;

/** Every field as cell data. ParaView reads the time from `TimeValue`. */
export function frameVtu(
  { mesh, fields, time, step }: AnyFrame,
  fieldData: Record<string, number> = {},
  xyz?: Float64Array,
): Uint8Array {
  const cellData = Object.entries(fields).map(([name, values]) => [
    name,
    WHOLE_FIELDS.includes(name) ? new Uint8Array(values) : values,
  ]);
  return writeVtu(mesh, Object.fromEntries(cellData), { TimeValue: time, step, ...fieldData }, xyz);
}

/** The polygons of a slice where they lie in space, joined at their corners. */
export function sliceVtu(slice: Frame, plane: SlicePlane): Uint8Array {
  const mesh = withoutUnusedPoints(weld({ ...slice.mesh, groups: [] }));
  return frameVtu({ ...slice, mesh }, {}, placesInSpace(plane, mesh.points));
}

/** ParaView's list of the pieces of a frame. */
export function pvtuText({ fields }: AnyFrame, pieces: readonly string[]): string {
  const array = (name: string): string =>
    `      <PDataArray type="${WHOLE_FIELDS.includes(name) ? 'UInt8' : 'Float64'}" Name="${escapeXml(name)}"/>`;
  return [
    '<?xml version="1.0" encoding="UTF-8"?>',
    '<VTKFile type="PUnstructuredGrid" version="1.0" byte_order="LittleEndian" header_type="UInt32">',
    '  <PUnstructuredGrid GhostLevel="0">',
    '    <PPoints>',
    '      <PDataArray type="Float64" Name="Points" NumberOfComponents="3"/>',
    '    </PPoints>',
    `    <PCellData Scalars="${escapeXml(Object.keys(fields)[0])}">`,
    ...Object.keys(fields).map(array),
    '    </PCellData>',
    ...pieces.map((piece) => `    <Piece Source="${piece}"/>`),
    '  </PUnstructuredGrid>',
    '</VTKFile>',
    '',
  ].join('\n');
}

/** The keys of the ranks' cells, in the order that `orderByType` would give the whole mesh. */
function keysInOrder(comm: Comm, keys: Int32Array): number[] {
  const runsOf = (list: Iterable<number>): number[] => [...list].filter((key, k, all) => key !== all[k - 1]);
  const own = runsOf(keys);
  const met = [...new Set(own)];
  // Keys that come twice tell that the cells are not grouped.
  const runs = runsOf(comm.allGather(own.length > met.length ? [...met, ...met] : own).flat());
  const distinct = [...new Set(runs)];
  return distinct.length === runs.length ? runs : distinct.sort((a, b) => a - b);
}

/**
 * A row per cell, in the order of a single process's VTU file. It comes in parts, since a large mesh does not fit in one
 * string. Rank 0 gets those of all ranks.
 */
export function* frameCsv(
  { mesh, fields, primitives, centroids, sizes }: AnyFrame,
  comm = new Comm(),
): Iterable<string> {
  const axes = AXES.slice(0, mesh.dimension);
  const [stride, keys] = [axesOf(mesh.dimension), typeKeys(mesh)];
  const isNetwork = NETWORK_FIELDS.every((name) => name in fields);
  const names = ['level', ...primitives, ...(isNetwork ? NETWORK_FIELDS : [])];
  const columns = [sizes, ...names.map((name) => fields[name])];
  function* rowsOf(key: number): Iterable<string> {
    for (let first = 0; first < sizes.length; first += ROWS_PER_PART) {
      let part = '';
      for (let cell = first; cell < Math.min(first + ROWS_PER_PART, sizes.length); cell++) {
        if (keys[cell] !== key) continue;
        part += csvRow([...axes.map((_, k) => centroids[stride * cell + k]), ...columns.map((values) => values[cell])]);
      }
      yield part;
    }
  }
  yield csvHeader([...axes, 'size', ...names]);
  for (const key of keysInOrder(comm, keys)) yield* comm.inTurn(rowsOf(key));
}
