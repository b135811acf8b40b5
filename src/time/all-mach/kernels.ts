// The implicit stage U = B + span A(U), for the acoustic terms A. Its unknown is the pressure, less a constant. A face has
// the speed of B, less what the pressure's gradient takes off in that span (Rhie and Chow 1983).
import { directional } from '../../compiler/derivative.ts';
import type { Value } from '../../compiler/ir.ts';
import { applied } from '../../mesh/geometry/local-frame.ts';
import type { Heap } from '../../runtime/heap.ts';
import { ARRAY, recordsLike } from '../../runtime/jobs.ts';
import { arrayOf, type Column, int, real, type Records, recordsOf } from '../../runtime/records.ts';
import type { Context, Values } from '../../space/context.ts';
import { cellsOf } from '../../space/faces/geometry.ts';
import { byChunks, CELL_GRAIN, FACE_GRAIN, kernel, LIGHT_GRAIN, STATES, TIME } from '../../space/kernel.ts';
import { isAdmissible } from '../../space/point.ts';
import { coefficientsOf } from '../../space/polynomial.ts';
import { independent } from '../../space/sources.ts';
import { transport } from '../../space/update.ts';
import { LINK, NODE } from '../linear/multigrid.ts';
import { gradientOf, inverseMoments, type Link, linkOf, measureLink } from './geometry.ts';

/**
 * `mobility` is span / rho. `leftShare` is the left cell's in the pressure, which leans to the nearer and the lighter one, and
 * the right cell's in the speed. So the divergence is nearly the gradient's transpose, without which thin cells are unstable.
 */
const FACE = { speed: real(), mobility: real(), leftShare: real(), lightness: real() };
/** See `AcousticBoundary`. From its cell to the face the pressure has the `rise` that balances the flow's own terms, or if it `isCopied` the sources alone. */
const RIM = {
  rise: real(),
  holdsPressure: real(),
  holdsSpeed: real(),
  isCopied: real(),
  pressure: real(),
  speed: real(),
  admittance: real(),
};

/** The states of its kernels are B, and `earlier` ones are near to U. */
const STAGE = { ...STATES, earlier: ARRAY, span: real(), reference: real() } as const;

function changeOfVelocity(c: Context, state: Values, change: Values): Values {
  const own = independent(c, state);
  return c.equations.velocity!(own).map(directional(c.k, new Map(own.map((node, entry) => [node, change[entry]]))));
}

export class AcousticKernels {
  readonly links: Records<Link>;
  readonly faces: Records<typeof FACE>;
  readonly rim: Records<typeof RIM>;
  /** Per cell. `softness` is 1 / (rho c^2). */
  readonly cells: Record<'inverseMoments' | 'pressure' | 'gradient' | 'softness' | 'defect', Column<'real'>>;

  constructor(heap: Heap, axes: number) {
    this.links = recordsOf(heap, linkOf(axes));
    this.faces = recordsOf(heap, FACE);
    this.rim = recordsOf(heap, RIM);
    const reals = (length = 1): Column<'real'> => arrayOf(heap, real(length));
    this.cells = {
      inverseMoments: reals(axes * axes),
      pressure: reals(),
      gradient: reals(axes),
      softness: reals(),
      defect: reals(),
    };
  }

  /** At an offset from a cell's centroid. The slopes of the wide stencil are used, as those of the nearest cells let noise grow. */
  private velocityBeside(c: Context, cell: Value, offset: Values, earlier: Value): Values {
    const { k, rows, config, equations } = c;
    const state = rows.stateOf(c.input, cell);
    const local = k
      .run(applied, c.frameOf(cell).matrix, offset)
      .slice(0, config.scheme.order > 1 ? config.dimension : 0);
    const change = coefficientsOf(c, cell).map((terms) => k.dot(terms.slice(1, 1 + local.length), local));
    const changes = changeOfVelocity(c, rows.stateOf(rows.arrayAt(earlier), cell), change);
    return equations.velocity!(state).map((value, axis) => k.add(value, changes[axis]));
  }

  /** Of the pressure, from a cell to its face on the boundary. */
  private riseAtRim(c: Context, face: Value, cell: Value): Value {
    const [{ k }, rim, own] = [c, c.bind(this.rim), c.k.sub(face, c.plainFaces)];
    const toHeld = k.sub(rim.pressure.get(own), c.bind(this.cells).pressure.get(cell));
    const rise = rim.rise.get(own);
    return k.select(rim.holdsPressure.get(own), k.fma(rim.isCopied.get(own), rise, toHeld), rise);
  }

  private densityOf({ rows, input, equations }: Context, cell: Value, states?: Value): Value {
    return equations.density!(rows.stateOf(states ? rows.arrayAt(states) : input, cell));
  }

  /** B's density over U's, which turns B's momentum into U's speed. It is 1 unless sound carries the mass. */
  private expansionAt(c: Context, face: Value, span: Value, pressures: Values): Value {
    const [{ k, equations }, links] = [c, c.bind(this.links)];
    const [left, right] = pressures.map((pressure) =>
      equations.density!(equations.acousticFlux!(1, pressure, links.normal.read(face))),
    );
    if (left === 0) return 1;
    return k.div(
      span,
      k.mul(c.bind(this.faces).mobility.get(face), k.fma(links.share.get(face), k.sub(left, right), right)),
    );
  }

  readonly all = {
    measureLinks: kernel(TIME, FACE_GRAIN, (c) => c.k.forEachItem((face) => measureLink(c, c.bind(this.links), face))),

    invertMoments: kernel({}, CELL_GRAIN, (c) =>
      c.k.forEachItem((cell) =>
        c.bind(this.cells).inverseMoments.write(cell, inverseMoments(c, c.bind(this.links), cell)),
      ),
    ),

    /** Gives the greatest pressure times the sign. */
    extremePressure: byChunks(
      kernel({ sign: real() }, LIGHT_GRAIN, ({ k, rows, input, equations }, { sign }) => {
        k.result.set(-Infinity);
        k.forEachItem((cell) =>
          k.result.set(k.max(k.result.get(), k.mul(sign, equations.pressure!(rows.stateOf(input, cell))))),
        );
      }),
    ),

    /** The first guess, and the stiffness, are those of an earlier state. */
    startStage: kernel(STAGE, CELL_GRAIN, (c, { reference, earlier }) =>
      c.k.forEachItem((cell) => {
        const [{ k, rows, equations }, cells] = [c, c.bind(this.cells)];
        const state = rows.stateOf(rows.arrayAt(earlier), cell);
        const sound = equations.soundSpeed!(state);
        cells.pressure.set(cell, k.sub(equations.pressure!(state), reference));
        cells.softness.set(cell, k.div(1, k.mul(equations.density!(state), k.mul(sound, sound))));
      }),
    ),

    /** The polynomials, and the rates in the `slot` before, must be those of the earlier state. */
    startFaces: kernel({ ...STAGE, rates: ARRAY, slot: int() }, FACE_GRAIN, (c, { span, earlier, rates, slot }) =>
      c.k.forEachItem((face) => {
        const [{ k, rows, config }, links, faces] = [c, c.bind(this.links), c.bind(this.faces)];
        const [pair, share, skew] = [cellsOf(c, face), links.share.get(face), links.skew.read(face)];
        // B's density lacks the surplus. A pressure that leant on it would rock a gas at rest under gravity.
        const [masses, weights] = [undefined, earlier].map((states) =>
          [share, k.sub(1, share)].map((part, side) => k.mul(part, this.densityOf(c, pair[side], states))),
        );
        const [inertia, offset] = [k.sum(masses), links.mirroredSkew.read(face)];
        const speeds = pair.map((cell) =>
          k.dot(this.velocityBeside(c, cell, offset, earlier), links.normal.read(face)),
        );
        faces.speed.set(face, k.div(k.dot(masses, speeds), inertia));
        faces.mobility.set(face, k.div(span, inertia));
        faces.leftShare.set(face, k.div(weights[1], k.sum(weights)));
        faces.lightness.set(face, k.div(1, k.sum(weights)));
        k.when(k.apply('ge', [face, c.plainFaces]), () => {
          const whole = rows.scalars(rows.get(rows.arrayAt(rates, config.keptRates), pair[0], k.sub(slot, 1)));
          const sources = config.hasSources
            ? rows.mul(rows.get(c.work.sources, pair[0]), c.inverseVolume(pair[0]))
            : rows.zero;
          const isCopied = c.bind(this.rim).isCopied.get(k.sub(face, c.plainFaces));
          const rate = rows.scalars(sources).map((own, entry) => k.select(isCopied, own, whole[entry]));
          const acceleration = changeOfVelocity(c, rows.stateOf(rows.arrayAt(earlier), pair[0]), rate);
          c.bind(this.rim).rise.set(k.sub(face, c.plainFaces), k.mul(k.sum(weights), k.dot(acceleration, skew)));
        });
      }),
    ),

    /** How the defects change with the pressure, but for the mesh's skew and the flow's own speed. */
    writeHelmholtz: kernel(
      { ...STAGE, nodes: recordsLike(NODE), couplings: recordsLike(LINK) },
      CELL_GRAIN,
      (c, { span, nodes, couplings }) =>
        c.k.forEachItem((cell) => {
          const [{ k }, links, faces, rim] = [c, c.bind(this.links), c.bind(this.faces), c.bind(this.rim)];
          const mass = k.variable(k.div(c.bind(this.cells).softness.get(cell), c.inverseVolume(cell)));
          k.loop(nodes.firstLink.get(cell), nodes.firstLink.get(k.add(cell, 1)), 1, (link) => {
            const face = k.half(c.connectivity.cellSides.get(link));
            const swept = k.mul(span, links.area.get(face));
            const coupling = k.mul(swept, k.mul(faces.mobility.get(face), links.inverseGap.get(face)));
            couplings.coupling.set(link, k.select(k.apply('eq', [couplings.other.get(link), cell]), 0, coupling));
            k.when(k.apply('ge', [face, c.plainFaces]), () => {
              const own = k.sub(face, c.plainFaces);
              mass.add(
                k.select(
                  rim.holdsSpeed.get(own),
                  k.mul(swept, rim.admittance.get(own)),
                  k.mul(rim.holdsPressure.get(own), coupling),
                ),
              );
            });
          });
          nodes.mass.set(cell, mass.get());
        }),
    ),

    /** It is the acceleration that is smooth where the density jumps. */
    pressureGradients: kernel(STAGE, CELL_GRAIN * 2, (c, { earlier }) =>
      c.k.forEachItem((cell) => {
        const [{ k }, cells] = [c, c.bind(this.cells)];
        const acceleration = gradientOf(c, c.bind(this.links), cells.inverseMoments, cell, (face, [left, right]) => {
          const rise = k.variable(k.sub(cells.pressure.get(right), cells.pressure.get(left)));
          k.when(k.apply('ge', [face, c.plainFaces]), () => rise.set(this.riseAtRim(c, face, left)));
          return k.mul(rise.get(), c.bind(this.faces).lightness.get(face));
        });
        cells.gradient.write(
          cell,
          acceleration.map((part) => k.mul(part, this.densityOf(c, cell, earlier))),
        );
      }),
    ),

    acousticFluxes: kernel(STAGE, FACE_GRAIN * 2, (c, { span, reference }) =>
      c.k.forEachItem((face) => {
        const { k, rows } = c;
        const [links, faces, rim, cells] = [
          c.bind(this.links),
          c.bind(this.faces),
          c.bind(this.rim),
          c.bind(this.cells),
        ];
        const [pair, leftShare] = [cellsOf(c, face), faces.leftShare.get(face)];
        const blended = ([left, right]: Values): Value => k.fma(leftShare, k.sub(left, right), right);
        const [left, right] = pair.map((cell) => cells.pressure.get(cell));
        const gradient = cells.gradient
          .read(pair[0])
          .map((part, axis) => blended([part, cells.gradient.get(pair[1], axis)]));
        const expansion = this.expansionAt(c, face, span, [k.add(left, reference), k.add(right, reference)]);
        const speedBy = (rise: Value): Value => {
          const slope = k.fma(rise, links.inverseGap.get(face), k.dot(gradient, links.tilt.read(face)));
          return k.mul(expansion, k.sub(faces.speed.get(face), k.mul(faces.mobility.get(face), slope)));
        };
        const pressure = k.variable(k.add(blended([left, right]), k.dot(gradient, links.skew.read(face))));
        const speed = k.variable(speedBy(k.sub(right, left)));
        k.when(k.apply('ge', [face, c.plainFaces]), () => {
          const own = k.sub(face, c.plainFaces);
          pressure.set(k.add(left, this.riseAtRim(c, face, pair[0])));
          const held = k.fma(rim.admittance.get(own), k.sub(pressure.get(), rim.pressure.get(own)), rim.speed.get(own));
          speed.set(k.select(rim.holdsSpeed.get(own), held, speedBy(k.sub(pressure.get(), left))));
        });
        const flux = c.equations.acousticFlux!(speed.get(), k.add(pressure.get(), reference), links.normal.read(face));
        c.work.volumeFluxes.set(face, k.mul(speed.get(), links.area.get(face)));
        rows.set(c.work.fluxes, face, rows.mul(rows.fromScalars(flux), k.sub(0, links.area.get(face))));
      }),
    ),

    /** Writes U, its rate, and the volume by which U's pressure is off. Gives the most that one is off, or Infinity. */
    acousticStates: kernel({ ...STAGE, output: ARRAY, rates: ARRAY, slot: int() }, CELL_GRAIN * 2, (c, stage) =>
      c.k.forEachItem((cell) => {
        const [{ k, rows, config }, cells] = [c, c.bind(this.cells)];
        const rate = transport(c, cell);
        const next = rows.add(rows.get(c.input, cell), rows.mul(rate, stage.span));
        rows.set(rows.arrayAt(stage.output), cell, next);
        rows.set(rows.arrayAt(stage.rates, config.keptRates), cell, rate, stage.slot);
        const miss = k.sub(k.sub(c.equations.pressure!(rows.scalars(next)), stage.reference), cells.pressure.get(cell));
        cells.defect.set(cell, k.div(k.mul(miss, cells.softness.get(cell)), c.inverseVolume(cell)));
        k.result.set(k.max(k.result.get(), k.min(Infinity, k.apply('abs', [miss]))));
      }),
    ),

    /** Gives 1 more than the number of a cell whose state is not admissible, or 0. */
    findUnsound: kernel(STATES, LIGHT_GRAIN, (c) =>
      c.k.forEachItem((cell) =>
        c.k.unless(isAdmissible(c, c.rows.stateOf(c.input, cell)), () => c.k.result.set(c.k.add(cell, 1))),
      ),
    ),
  };
}
