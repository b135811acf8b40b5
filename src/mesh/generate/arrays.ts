import { InputError } from '../../errors.ts';
import { cellType } from '../cells/registry.ts';
import type { MeshData } from '../mesh-data.ts';
import { CellList } from './cell-list.ts';

type Rows = readonly (readonly number[])[];

/** A conforming mesh as nested arrays. Points are numbered from 0. */
export interface MeshArrays {
  /** [x, y] per point, or [x] in 1D. */
  points: Rows;
  /** Each cell's points, in order round it, in either sense. */
  cells: Rows;
  /** The registered type of all cells, or of each. By default the number of corners decides. */
  type?: string | readonly string[];
  /** Each boundary's edges, as pairs of points; in 1D, as single points. Other boundary edges go by `unnamed`. */
  boundaries?: Readonly<Record<string, Rows>>;
}

const MOST_TYPES = 256;

function fault(place: string, value: unknown, cure: string): InputError {
  return new InputError(`meshFromArrays: ${place} is ${JSON.stringify(value)?.slice(0, 80) ?? 'missing'}. ${cure}`);
}

export function meshFromArrays({ points, cells, type, boundaries = {} }: MeshArrays): MeshData {
  for (const [name, rows] of Object.entries({ points, cells })) {
    if (!Array.isArray(rows) || rows.length === 0) throw fault(name, rows, 'Give a list of lists of numbers.');
  }
  const dimension = points[0]?.length === 1 ? 1 : 2;
  const xy = new Float64Array(2 * points.length);
  for (const [k, point] of points.entries()) {
    if (point?.length !== dimension || !point.every(Number.isFinite)) {
      throw fault(`points[${k}]`, point, 'Give every point as [x, y], or every point as [x] in 1D.');
    }
    xy.set(point, 2 * k);
  }
  const checkRow = (row: readonly number[], place: string, least: number, most: number): void => {
    if (!(row?.length >= least && row.length <= most && new Set(row).size === row.length)) {
      throw fault(place, row, `Give a list of ${least}${most > least ? ' or more' : ''} different points.`);
    }
    if (!row.every((point) => Number.isInteger(point) && point >= 0 && point < points.length)) {
      throw fault(place, row, `The points are numbered from 0 to ${points.length - 1}.`);
    }
  };

  const list = new CellList();
  for (const [k, cell] of cells.entries()) {
    checkRow(cell, `cells[${k}]`, dimension + 1, dimension === 1 ? 2 : Infinity);
    list.add(cell);
  }
  const groups = Object.entries(boundaries).map(([name, edges]) => {
    if (!Array.isArray(edges))
      throw fault(`boundaries.${name}`, edges, 'Give a list of edges, such as [[0, 1], [1, 2]].');
    edges.forEach((edge, k) => checkRow(edge, `boundaries.${name}[${k}]`, dimension, dimension));
    return { name, edges: new Int32Array(edges.flatMap((edge) => [edge[0], edge[dimension - 1]])) };
  });
  return {
    dimension,
    points: xy,
    ...list.finish(),
    groups,
    ...(type !== undefined && { types: typesOf(cells, type) }),
  };
}

function typesOf(cells: Rows, type: string | readonly string[]): MeshData['types'] {
  const perCell = typeof type === 'string' ? cells.map(() => type) : type;
  const names = [...new Set(perCell)];
  if (perCell.length !== cells.length || names.length > MOST_TYPES) {
    throw fault(
      'type',
      type,
      `Give one name, or one for each of the ${cells.length} cells (${MOST_TYPES} types at most).`,
    );
  }
  const ofCell = Uint8Array.from(perCell, (name, k) => {
    const { corners } = cellType(name);
    if (corners === 'any' ? cells[k].length >= 3 : cells[k].length === corners) return names.indexOf(name);
    throw fault(`cells[${k}]`, cells[k], `A ${name} has ${corners === 'any' ? '3 or more' : corners} corners.`);
  });
  return { names, ofCell };
}
