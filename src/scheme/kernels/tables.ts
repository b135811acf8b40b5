import type { Slot } from '../../kernel/builder.ts';
import type { Value } from '../../kernel/ir.ts';
import { CELL, EDGE, SHIFT, SIDE } from '../../mesh/forest.ts';
import { FRAME, SIZE, VOLUME } from '../../mesh/frame.ts';
import { FACES, RECORD_HEADER, RECORD_MEMBERS, RECORD_OPERATOR, WATCHED } from '../stencil-store.ts';
import { CHUNK_COUNTS, TABLE_GRAIN } from '../table-tasks.ts';
import { CELL_INTS, CELL_NODE, FIRST_FACE, FIRST_MEMBER, OPERATOR } from '../workspace.ts';
import type { Context, KernelWriter } from './context.ts';

const intAt = ({ k }: Context, array: Value, index: Value): Value => k.loadInt(k.at(array, index, 4));

/** Gives an edge the next face of its kind, with the cell on its left. */
function addFace(c: Context, cell: Value, edge: Value, plain: Slot, special: Slot): void {
  const { k, array } = c;
  const other = k.loadInt(k.at(array.sides, edge, 8 * SIDE), SIDE + CELL);
  const isOuter = k.apply('lt', [other, 0]);
  const isTurned = c.model.isRotating ? k.loadInt(k.at(array.edges, edge, 4 * EDGE), SHIFT) : 0;
  const isSpecial = k.as(k.apply('or', [isOuter, isTurned]), 'int', 1);
  const face = k.select(isSpecial, special.get(), plain.get());
  special.add(isSpecial);
  plain.add(k.sub(1, isSpecial));
  k.storeInt(k.at(array.faceOfEdge, edge, 4), 0, face);
  k.storeInt(k.at(array.faceEdges, face, 4), 0, edge);
  k.storeInt(k.at(array.faceCells, face, 8), 0, cell);
  k.storeInt(k.at(array.faceCells, face, 8), 1, k.select(isOuter, -1, intAt(c, array.leafOf, k.max(other, 0))));
}

/** Copies the records into the flat arrays, from the starts that `chunkCounts` gives. `cellFaces` gets sides for now. */
export const fillTables: KernelWriter = (c) => {
  const { k, array, model } = c;
  const starts = k.at(array.chunkCounts, k.quotient(k.begin, TABLE_GRAIN), 4 * CHUNK_COUNTS);
  const [member, slot, plain, special] = [0, 1, 2, 3].map((count) => k.variable(k.loadInt(starts, count), 1, 'int'));
  k.forEachItem((cell) => {
    const node = intAt(c, array.leaves, cell);
    const record = k.mul(intAt(c, array.records, node), 4);
    const [members, watched, faces] = [RECORD_MEMBERS, WATCHED, FACES].map((field) => k.loadInt(record, field));
    const entry = k.at(array.cells, cell, 4 * CELL_INTS);
    k.storeInt(entry, OPERATOR, k.loadInt(record, RECORD_OPERATOR));
    k.storeInt(entry, FIRST_MEMBER, member.get());
    k.storeInt(entry, FIRST_FACE, slot.get());
    k.storeInt(entry, CELL_NODE, node);
    const [size, volume] = [SIZE, VOLUME].map((field) => k.load(k.at(array.frames, node, 8 * FRAME), field));
    k.store(k.at(array.sizes, cell, 16), 0, k.div(1, volume));
    k.store(k.at(array.sizes, cell, 16), 1, model.dimension === 1 ? size : k.apply('sqrt', [size]));

    const nodes = k.add(record, 4 * RECORD_HEADER);
    const sides = k.at(nodes, watched, 4);
    k.loop(0, members, 1, (index) => {
      const place = k.add(member.get(), index);
      k.storeInt(k.at(array.members, place, 4), 0, intAt(c, array.leafOf, intAt(c, nodes, index)));
      if (model.isRotating) k.storeInt(k.at(array.memberShifts, place, 4), 0, intAt(c, sides, k.add(faces, index)));
    });
    member.add(members);
    c.forEachInt(sides, faces, (side) => {
      k.storeInt(k.at(array.cellFaces, slot.get(), 4), 0, side);
      slot.add(1);
      const edge = k.half(side);
      k.when(k.apply('eq', [side, k.mul(edge, 2)]), () => addFace(c, cell, edge, plain, special));
    });
  });
};

/** Turns the sides in `cellFaces` into faces, now that every edge has its number. */
export const linkFaces: KernelWriter = (c) => {
  const { k, array } = c;
  const [first, end] = [k.begin, k.end].map((cell) => k.at(array.cellFaces, c.cellInt(cell, FIRST_FACE), 4));
  k.loop(first, end, 4, (entry) => {
    const side = k.loadInt(entry);
    const edge = k.half(side);
    k.storeInt(entry, 0, k.at(side, k.sub(intAt(c, array.faceOfEdge, edge), edge), 2));
  });
};

/** Sets the integers at the address `list`. */
export const fillWords: KernelWriter = ({ k, int }) =>
  k.loop(k.at(k.list, k.begin, 4), k.at(k.list, k.end, 4), 4, (address) => k.storeInt(address, 0, int.filler));
