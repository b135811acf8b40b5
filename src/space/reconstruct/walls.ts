import type { Value } from '../../compiler/ir.ts';
import { recordsAt } from '../../runtime/kernel-records.ts';
import { real } from '../../runtime/records.ts';
import { wallRecord } from '../stencils/operator.ts';
import type { Context } from '../context.ts';
import { conditionOf } from '../faces/geometry.ts';
import type { Row } from '../rows.ts';
import type { Stencil } from './stencil.ts';

function isWall(c: Context, forestFace: Value): Value {
  const { k, config } = c;
  const condition = conditionOf(c, c.connectivity.faceOf.get(forestFace));
  return config.conditions.reduce<Value>(
    (holds, { isImpermeable }, index) =>
      isImpermeable ? k.apply('or', [holds, k.apply('eq', [condition, index])]) : holds,
    0,
  );
}

/** The central fit with the rows of the walls in its stencil (see `addWalls`), from the fit without them. */
export function withWalls(c: Context, { operator, level, mean }: Stencil, central: readonly Row[]): Row[] {
  const { k, rows, config } = c;
  const result = central.map((row) => rows.variable(row));
  k.when(operator.walls.get(0, level), () => {
    const walls = recordsAt(
      k,
      wallRecord(config.axes, central.length),
      operator.part(operator.wallWeights, real(), level).address(0),
    );
    k.loop(0, operator.walls.get(0, level), 1, (wall) =>
      k.when(isWall(c, k.toInt(walls.face.get(wall))), () => {
        const normal = walls.normal.read(wall);
        const onWall = rows.scalars(rows.add(mean, rows.combine(central, walls.means.read(wall))));
        // Per axis, each vector's flow through the wall, in the place of its part along that axis.
        const flows = normal.map((_, axis) => {
          const entries: Value[] = onWall.map(() => 0);
          for (const vector of config.equations.wallVectors ?? config.equations.vectors!)
            entries[vector[axis]] = k.dot(
              vector.map((part) => onWall[part]),
              normal,
            );
          return rows.fromScalars(entries);
        });
        result.forEach((row, term) =>
          row.add(
            rows.combine(
              flows,
              normal.map((_, axis) => walls.changes.get(wall, axis * central.length + term)),
            ),
          ),
        );
      }),
    );
  });
  return result.map((row) => row.get());
}
