import * as z from 'zod';
import { BOX_SHAPES, DOMAIN_SHAPES, SOLID_BOX_SHAPES } from '../../meshing/generate/spec.ts';
import type { AnyMeshData } from '../../mesh/mesh-data.ts';
import { list, oneOrMore, pair, section } from './containers.ts';
import { network } from './network.ts';
import { anyNumber, choice, count, flag, formulaOfPlace, instance, number, positive, text } from './values.ts';

export const boundaryName = text('the name of a boundary');
const path = text('a path');
const point = pair(anyNumber, 'a point, [x, y]');
const range = pair(anyNumber, 'a range, [low, high]');
const widths = list(positive, 'a list of relative widths', 1);

const box = section({
  x: range,
  y: range.optional().describe('Leave it out for a 1D mesh.'),
  z: range.optional().describe('Makes it 3D, with the further sides back and front.'),
  cells: oneOrMore(count, 'the number of cells, [columns, rows]', 1, 3).describe(
    'Along each axis; one number serves for all.',
  ),
  shape: choice([...new Set([...BOX_SHAPES, ...SOLID_BOX_SHAPES])]).optional(),
  widths: z
    .union([widths, section({ x: widths.optional(), y: widths.optional(), z: widths.optional() })])
    .optional()
    .describe('Relative cell widths, repeated along an axis.'),
});

const piece = section({
  name: boundaryName.optional(),
  from: point.optional().describe('Default: where the piece before it ends.'),
  to: point.optional(),
  center: point.optional(),
  clockwise: flag.optional(),
  through: point.optional().describe('A point on the arc.'),
  radius: positive.optional(),
  points: z
    .union([list(point, 'a list of points, [[x, y], ...]', 1), path])
    .optional()
    .describe('A list of points, or the path of a file of them.'),
  smooth: flag.optional().describe('Mesh a spline through the points.'),
  scale: anyNumber.optional(),
  rotate: anyNumber.optional().describe('Degrees, anticlockwise about (0, 0).'),
  translate: point.optional(),
  size: formulaOfPlace.optional().describe('A finer size along this piece.'),
});

const loop = z.union([list(piece, 'a list of pieces', 1), piece]);

const domain = section({
  outline: loop.describe('Segments, arcs, circles and point lists, end to end.'),
  holes: list(loop, 'a list of holes').optional(),
  size: formulaOfPlace.describe('The length of edges: a formula in x and y.'),
  shape: choice(DOMAIN_SHAPES).optional(),
  growth: number({ above: 1 }).optional().describe('The most that the size grows from cell to cell, as a ratio.'),
});

const isMeshData = (value: Record<string, unknown>): boolean =>
  [value.points, value.cellStart, value.corners].every(ArrayBuffer.isView) &&
  Array.isArray(value.groups) &&
  [1, 2, 3].includes(value.dimension as number);

export const mesh = section({
  box: box.optional().describe('A rectangle with the sides left, right, bottom and top, or an interval.'),
  file: path.optional().describe('A mesh file or an OpenFOAM case, relative to the case.'),
  domain: domain.optional().describe('An outline with holes, for the mesh generator.'),
  network: network.optional().describe('Channels or roads, which are joined at nodes.'),
  data: instance<AnyMeshData>(
    'a MeshData from TypeScript: dimension, groups, and the typed arrays points, cellStart and corners',
    isMeshData,
  ).optional(),
  periodic: z
    .union([
      list(pair(boundaryName, 'a pair of boundaries inside the list, as in [[left, right]]'), 'a list of pairs'),
      choice(['file']),
    ])
    .optional()
    .describe('Pairs of boundaries, or "file" for those that the mesh file declares.'),
  curved: z
    .union([
      choice(['auto', 'none', 'smooth']),
      section({
        smooth: oneOrMore(boundaryName, 'a list of boundaries', 1).optional().describe('Default: all.'),
        angle: number({ above: 0, below: 180 })
          .optional()
          .describe('Degrees. A wall that turns by more keeps its corner.'),
      }),
    ])
    .optional()
    .describe('auto: the curves of the file or the outline. smooth: walls rebuilt from straight sides.'),
});

export type MeshSection = z.output<typeof mesh>;
export type PieceSection = z.output<typeof piece>;
