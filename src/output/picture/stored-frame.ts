import { readVtu } from '../../meshing/formats/vtu-reader.ts';
import type { Frame } from '../../solver/results.ts';
import { measureCells, withOutline } from '../flat-mesh.ts';
import { outlineOf } from '../outline.ts';
import type { PicturedFrame } from './pictured.ts';

/**
 * A frame from its VTU file, to be drawn. The boundary and the variables' names come from another frame of the run.
 * Nothing if the file lacks any of these `marks` in its field data.
 */
export function storedFrame(
  bytes: Uint8Array,
  name: string,
  other: Frame,
  marks: Record<string, number> = {},
): PicturedFrame | undefined {
  const { mesh, cellData, fieldData } = readVtu(bytes, name);
  if (Object.entries(marks).some(([key, value]) => fieldData[key] !== value)) return undefined;
  return {
    time: fieldData.TimeValue,
    step: fieldData.step,
    mesh: withOutline(mesh, outlineOf(other.mesh)),
    primitives: other.primitives,
    fields: cellData,
    cellCount: fieldData.cellCount,
    ...measureCells(mesh),
  };
}
