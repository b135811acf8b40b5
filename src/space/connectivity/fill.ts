import type { Slot } from '../../compiler/builder.ts';
import type { Value } from '../../compiler/ir.ts';
import type { Context } from '../context.ts';
import { byChunks, kernel, LIGHT_GRAIN } from '../kernel.ts';
import { CHUNK } from './renew.ts';

/** The next number for each kind of face. */
type Counters = Record<'plain' | 'special' | 'ghost', Slot>;

/** Gives a face of the forest the next number of its kind, with the cell on its left. */
function addFace(c: Context, cell: Value, own: Value, { plain, special, ghost }: Counters): void {
  const { k, config, forest, connectivity } = c;
  const other = forest.faces.cells.get(own, 1);
  const isOuter = k.apply('lt', [other, 0]);
  const isGhosts = k.as(k.apply('and', [isOuter, k.apply('not', [c.isOwn(cell)])]), 'int', 1);
  const isSpecial = k.as(k.apply('or', [isOuter, config.isRotating ? forest.faces.shift.get(own) : 0]), 'int', 1);
  const face = k.select(isSpecial, k.select(isGhosts, ghost.get(), special.get()), plain.get());
  ghost.add(isGhosts);
  special.add(k.sub(isSpecial, isGhosts));
  plain.add(k.sub(1, isSpecial));
  connectivity.faceOf.set(own, face);
  connectivity.forestFaces.set(face, own);
  connectivity.faceCells.write(face, [cell, k.select(isOuter, -1, forest.leafOf.get(k.max(other, 0)))]);
}

/** Copies the stencil records into the flat arrays, from each chunk's starts. `cellSides` gets the forest's sides for now. */
export const fillCells = byChunks(
  kernel({}, CHUNK, (c) => {
    const { k, config, forest, connectivity } = c;
    const { cells, sizes, chunks } = connectivity;
    const { recordOf, records } = c.bind(c.data.shared.stencils);
    const [member, slot, plain, special, ghost] = (
      ['members', 'sides', 'plainFaces', 'specialFaces', 'ghostFaces'] as const
    ).map((name) => k.variable(chunks[name].get(k.quotient(k.begin, CHUNK)), 1, 'int'));
    k.loop(k.begin, k.end, 1, (cell) => {
      const node = forest.leaves.get(cell);
      const record = recordOf.get(node);
      const [members, watched, sides] = [records.members, records.watched, records.sides].map((count) =>
        count.get(record),
      );
      cells.operator.set(cell, records.operator.get(record));
      cells.firstMember.set(cell, member.get());
      cells.firstSide.set(cell, slot.get());
      cells.node.set(cell, node);
      const size = forest.measures.size.get(node);
      sizes.inverseVolume.set(cell, k.div(1, forest.measures.volume.get(node)));
      sizes.h.set(cell, [size, k.apply('sqrt', [size]), k.apply('pow', [size, 1 / 3])][config.dimension - 1]);

      k.loop(0, members, 1, (entry) => {
        const place = k.add(member.get(), entry);
        connectivity.members.set(place, forest.leafOf.get(records.entries.get(record, entry)));
        if (config.isRotating)
          connectivity.memberShifts.set(place, records.entries.get(record, k.sum([watched, sides, entry])));
      });
      member.add(members);
      k.loop(watched, k.add(watched, sides), 1, (entry) => {
        const side = records.entries.get(record, entry);
        const face = k.half(side);
        const [isKept, isCounted] = [0, 1].map(() => k.variable(1, 1, 'int'));
        k.unless(c.isOwn(cell), () => {
          const other = k.sub(k.sum(forest.faces.cells.read(face)), node);
          const isOuter = k.apply('lt', [other, 0]);
          isKept.set(k.apply('and', [k.apply('not', [isOuter]), c.isOwn(forest.leafOf.get(k.max(other, 0)))]));
          isCounted.set(k.apply('or', [isOuter, isKept.get()]));
        });
        connectivity.cellSides.set(slot.get(), k.select(isKept.get(), side, -1));
        slot.add(1);
        const isLeft = k.apply('eq', [side, k.mul(face, 2)]);
        k.when(k.apply('and', [isLeft, isCounted.get()]), () => addFace(c, cell, face, { plain, special, ghost }));
      });
    });
  }),
);

/** Renumbers the entries of `cellSides`, now that every face has its number. */
export const linkSides = kernel({}, 4 * LIGHT_GRAIN, ({ k, connectivity: { cellSides, faceOf } }) =>
  k.loop(k.begin, k.end, 1, (slot) => {
    const side = cellSides.get(slot);
    k.when(k.apply('ge', [side, 0]), () =>
      cellSides.set(slot, k.add(side, k.mul(k.sub(faceOf.get(k.half(side)), k.half(side)), 2))),
    );
  }),
);
