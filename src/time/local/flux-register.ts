// What has crossed each face in a step. Between two classes the finer one's flux counts, and the coarser cell is
// corrected for the difference (Berger and Colella 1989).
import type { Value } from '../../compiler/ir.ts';
import { ARRAY, type List } from '../../runtime/jobs.ts';
import type { KernelColumn } from '../../runtime/kernel-records.ts';
import { arrayOf, type Column, real } from '../../runtime/records.ts';
import type { Context } from '../../space/context.ts';
import type { Discretization } from '../../space/discretization.ts';
import { cellOn } from '../../space/faces/geometry.ts';
import { KEPT } from '../../space/fields.ts';
import { FACE_GRAIN, kernel, type Kernels, LIGHT_GRAIN } from '../../space/kernel.ts';
import type { Row } from '../../space/rows.ts';
import { isSound } from '../../space/update.ts';
import { substepsOf } from './dense-output.ts';

const STAGE = { substeps: real(), weight: real() } as const;

/** The substeps of a face's coarser cell and of its finer one. */
function classesAt(c: Context, face: Value): [Value, Value] {
  const { k } = c;
  const [left, right] = [0, 1].map((side) => cellOn(c, face, side));
  const both = [left, k.select(k.apply('lt', [right, 0]), left, right)].map((cell) => substepsOf(c, cell));
  return [k.min(both[0], both[1]), k.max(both[0], both[1])];
}

/** Sets each row of a face's record from a function of the row's number. */
function setRows({ rows, config }: Context, array: KernelColumn, item: Value, rowAt: (row: number) => Row): void {
  for (let row = 0; row < config.fluxRows; row++) rows.set(array, item, rowAt(row), row);
}

export class FluxRegister {
  /** Per face of the forest, whose numbers outlast a split elsewhere: the integrals in time, and what the coarser cell lacks of them. */
  readonly integrals: Column<'real'>;
  readonly mismatches: Column<'real'>;
  private readonly space: Discretization;

  /** A cell that is kept has had the old integral, and is to get the new one. */
  private readonly openFaces = kernel({}, LIGHT_GRAIN, (c) => {
    const [{ k, rows }, own] = [c, c.bind<FluxRegister>(this)];
    k.forEachItem((face) => {
      const [[coarser, finer], item] = [classesAt(c, face), c.connectivity.forestFaces.get(face)];
      k.when(k.apply('gt', [finer, KEPT]), () => {
        const isBesideKept = k.apply('eq', [coarser, KEPT]);
        setRows(c, own.mismatches, item, (row) =>
          rows.map((had, isKept) => (isKept ? -had : 0), rows.get(own.integrals, item, row), isBesideKept),
        );
        setRows(c, own.integrals, item, () => rows.zero);
      });
    });
  });

  private readonly addFluxes = kernel(STAGE, FACE_GRAIN, (c, { substeps, weight }) => {
    const [{ k, rows, work }, own] = [c, c.bind<FluxRegister>(this)];
    k.forEachItem((face) => {
      const [[coarser, finer], item] = [classesAt(c, face), c.connectivity.forestFaces.get(face)];
      const add = (array: KernelColumn, factor: Value): void =>
        setRows(c, array, item, (row) =>
          rows.combine([rows.get(array, item, row), rows.get(work.fluxes, face, row)], [1, factor]),
        );
      const counts = k.apply('eq', [finer, substeps]);
      k.when(counts, () => add(own.integrals, weight));
      const isAtBorder = k.apply('and', [
        k.apply('lt', [coarser, finer]),
        k.apply('or', [counts, k.apply('eq', [coarser, substeps])]),
      ]);
      k.when(isAtBorder, () => add(own.mismatches, k.select(counts, weight, k.apply('neg', [weight]))));
    });
  });

  private readonly addSources = kernel({ ...STAGE, keep: real() }, LIGHT_GRAIN, (c, { substeps, weight, keep }) => {
    const { k, rows, fields, work } = c;
    k.forEachItem((cell) =>
      k.when(k.apply('eq', [substepsOf(c, cell), substeps]), () => {
        const earlier = rows.map((gain, keeps) => (keeps ? gain : 0), rows.get(fields.gains, cell), keep);
        rows.set(fields.gains, cell, rows.combine([earlier, rows.get(work.sources, cell)], [1, weight]));
      }),
    );
  });

  /** Gives 1 if it leaves a cell unsound. */
  private readonly correctCells = kernel({ ends: ARRAY, substeps: real() }, LIGHT_GRAIN, (c, { ends, substeps }) => {
    const [{ k, rows }, { mismatches }] = [c, c.bind<FluxRegister>(this)];
    k.forEachItem((cell) => {
      const lack = rows.variable();
      c.forEachSide(cell, (side) =>
        k.when(k.apply('gt', [classesAt(c, k.half(side))[1], substeps]), () => {
          const item = c.connectivity.forestFaces.get(k.half(side));
          lack.addProduct(...c.inflowOn(k.at(k.sub(side, k.mul(k.half(side), 2)), item, 2), mismatches));
          setRows(c, mismatches, item, () => rows.zero);
        }),
      );
      const state = rows.combine([rows.get(rows.arrayAt(ends), cell), lack.get()], [1, c.inverseVolume(cell)]);
      rows.set(rows.arrayAt(ends), cell, state);
      k.unless(isSound(c, state), () => k.result.set(1));
    });
  });

  private readonly closeFaces = kernel({}, LIGHT_GRAIN, (c) => {
    const [{ k, rows, work }, own] = [c, c.bind<FluxRegister>(this)];
    k.forEachItem((face) => {
      const item = c.connectivity.forestFaces.get(face);
      setRows(c, work.fluxes, face, (row) => rows.get(own.integrals, item, row));
    });
  });

  constructor(space: Discretization) {
    const { heap } = space.shared;
    this.space = space;
    [this.integrals, this.mismatches] = [0, 1].map(() => arrayOf(heap, real(space.work.fluxes.length)));
  }

  get kernels(): Kernels {
    const { openFaces, addFluxes, addSources, correctCells, closeFaces } = this;
    return { openFaces, addFluxes, correctCells, closeFaces, ...(this.space.config.hasSources && { addSources }) };
  }

  /** Once the cells have their classes. */
  open(): void {
    const { jobs, forest, connectivity } = this.space;
    for (const { storage } of [this.integrals, this.mismatches]) storage.grow(forest.faces.storage.capacity);
    jobs.run(this.openFaces, connectivity.faceCount, {});
  }

  /** After a stage of a class. `weight` is the time that it stands for. */
  add({ faces, cells }: Record<'faces' | 'cells', List>, substeps: number, weight: number, isFirst: boolean): void {
    const { jobs, config } = this.space;
    jobs.run(this.addFluxes, faces, { substeps, weight }, FACE_GRAIN);
    if (config.hasSources) jobs.run(this.addSources, cells, { substeps, weight, keep: !isFirst }, FACE_GRAIN);
  }

  /** Of the cells of a class that lie beside finer ones, which have caught up. Gives false if that leaves any unsound. */
  correct(cells: List, substeps: number, ends: Column): boolean {
    const { jobs, comm } = this.space;
    return !comm.any(jobs.run(this.correctCells, cells, { ends, substeps }).includes(1));
  }

  /** Puts the integrals in the place of a stage's fluxes. */
  close(): void {
    this.space.jobs.run(this.closeFaces, this.space.connectivity.faceCount, {});
  }
}
