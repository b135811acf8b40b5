import { InputError } from '../../../errors.ts';
import { MAX_CORNERS } from '../../inspect/cells.ts';
import type { MeshBuilder } from '../builder.ts';

/**
 * Builds cells from the faces round them. `faces` holds per face its two points (from 0) and its two cells
 * (from 1; 0 for none). The direction of a face is not trusted, since programs disagree on it.
 */
export function addCellsOfFaces(builder: MeshBuilder, name: string, faces: Int32Array, cellCount: number): void {
  // Each cell's faces as a linked list of places in `faces`.
  const head = new Int32Array(cellCount + 1).fill(-1);
  const next = new Int32Array(faces.length);
  for (let face = 0; face < faces.length; face += 4) {
    for (let at = face + 2; at < face + 4; at++) {
      next[at] = head[faces[at]];
      head[faces[at]] = at;
    }
  }
  const [from, to] = [new Int32Array(MAX_CORNERS), new Int32Array(MAX_CORNERS)];
  for (let cell = 1; cell <= cellCount; cell++) {
    let [count, at] = [0, head[cell]];
    for (; at >= 0 && count < MAX_CORNERS; at = next[at], count++) {
      from[count] = faces[at & ~3];
      to[count] = faces[(at & ~3) + 1];
    }
    // The parents of refined cells have no faces in use.
    if (count === 0) continue;
    if (count < 3 || at >= 0 || !chain(from, to, count)) {
      const place = builder.xyz.data.subarray(3 * from[0], 3 * from[0] + 2).join(', ');
      throw new InputError(
        `${name}: the faces of cell ${cell}, near (${place}), do not close round it. Export it again.`,
      );
    }
    builder.addElement(2, from, count, 0);
  }
}

/** Sorts and turns the edges so that each starts where the one before ends. False if they form no loop. */
function chain(from: Int32Array, to: Int32Array, count: number): boolean {
  for (let k = 1; k < count; k++) {
    const point = to[k - 1];
    let found = k;
    while (found < count && from[found] !== point && to[found] !== point) found++;
    if (found === count) return false;
    const end = from[found] === point ? to[found] : from[found];
    from[found] = from[k];
    to[found] = to[k];
    from[k] = point;
    to[k] = end;
  }
  return to[count - 1] === from[0];
}
