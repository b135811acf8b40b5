import type { CellStencils } from '../src/solver/results.ts';
import { fieldsOf, type Field } from './fields/catalog.ts';
import { colorField, type Coloring } from './fields/coloring.ts';
import { sampleLine, type Sample } from './fields/profile.ts';
import { boundariesOf, type Boundary } from './geometry/boundaries.ts';
import type { Box, Point } from './geometry/box-tree.ts';
import { cellAt } from './geometry/locate.ts';
import { mirrorCopies, mirroredBounds, type Copy } from './geometry/mirror.ts';
import type { Sheet } from './geometry/sheet.ts';
import { memo } from './memo.ts';
import type { Segment, ViewState } from './state.ts';

/** A sheet and the user's choices, with every default settled: what the stage and the panels show. */
export interface Scene {
  sheet: Sheet;
  state: ViewState;
  field: Field;
  coloring: Coloring;
  copies: readonly Copy[];
  /** Of all the copies. */
  bounds: Box;
  smooth: boolean;
  edges: boolean;
  boundaries: readonly Boundary[];
  /** Whether the boundaries are coloured and named. */
  labelled: boolean;
  cell?: number;
  /** Of `cell`, once they are known, or why they are not. */
  stencils?: CellStencils | Error;
  line?: Segment;
  /** Along `line`. */
  samples: readonly Sample[];
}

/** Returns a function whose results keep their parts for as long as what they depend on is unchanged. */
export function sceneMaker(): (sheet: Sheet, state: ViewState, boundaries?: readonly Boundary[]) => Scene {
  const layout = memo((sheet: Sheet, mirrorX: ViewState['mirrorX'], mirrorY: ViewState['mirrorY']) => {
    const copies = mirrorCopies(sheet.bounds, mirrorX ?? 'none', mirrorY ?? 'none');
    const bounds = mirroredBounds(sheet.bounds, copies);
    const middle = (sheet.bounds[1] + sheet.bounds[3]) / 2;
    const axis: Segment | undefined = sheet.mesh.dimension === 1 ? [bounds[0], middle, bounds[2], middle] : undefined;
    return { copies, bounds, axis };
  });
  const color = memo(
    (field: Field, negated: boolean, colors: ViewState['colors'], log?: boolean, min?: number, max?: number) =>
      colorField(field, negated, { colors, log, min, max }),
  );
  const ownBoundaries = memo(boundariesOf);
  const pick = memo((sheet: Sheet, point?: Point) => point && cellAt(sheet, point));
  const sample = memo((sheet: Sheet, copies: Copy[], line?: Segment) => (line ? sampleLine(sheet, copies, line) : []));

  return (sheet, state, boundaries) => {
    const fields = fieldsOf(sheet);
    const field = fields.find(({ name }) => name === state.field) ?? fields[0];
    const { copies, bounds, axis } = layout(sheet, state.mirrorX, state.mirrorY);
    const negated = copies.some((copy) => field.signIn(copy) < 0);
    const line = axis ?? state.line;
    return {
      sheet,
      state: axis ? { ...state, orbit: undefined } : state,
      field,
      coloring: color(field, negated, state.colors, state.log, state.min, state.max),
      copies,
      bounds,
      smooth: !field.categories && (state.smooth ?? state.orbit !== undefined),
      edges: state.edges ?? (field.group === 'Mesh' || field.name === 'level'),
      boundaries: boundaries ?? ownBoundaries(sheet.mesh),
      labelled: state.boundaries ?? fields[0].group === 'Mesh',
      cell: pick(sheet, state.cell),
      line,
      samples: sample(sheet, copies, line),
    };
  };
}
