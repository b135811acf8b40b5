import type { Value } from '../../compiler/ir.ts';
import type { Sequence, Traced, TracedObject } from '../../compiler/trace.ts';
import { recordsAt } from '../../runtime/kernel-records.ts';
import { real } from '../../runtime/records.ts';
import type { Context } from '../context.ts';
import { type CascadeScheme, type WeightSettings, weightSettings } from '../options.ts';
import type { Row } from '../rows.ts';
import { oscillationMatrix } from '../stencils/basis.ts';
import { MAX_MEMBERS } from '../stencils/operator.ts';
import { type WaveBasis, waveBasis } from './characteristic.ts';
import { type Candidate, Cweno, smoothnessIndicator } from './cweno.ts';
import { sectorCount, sectorFitter } from './fit.ts';
import type { Site, Stencil } from './stencil.ts';
import { weno3 } from './weno3.ts';

/** A `Candidate` for all variables at once. */
interface Sector {
  coefficients: Row[];
  linear: Value;
  indicator: Row;
}

/** A cell's sectors, as the formulas take them for one vector of variables. */
type Sectors = (part: number) => Traced<Sequence<Candidate>>;

const partOf = (rows: readonly Row[], part: number): Value[] => rows.map((row) => row[part]);

const candidateOf = ({ coefficients, linear, indicator }: Sector, part: number): Traced<Candidate> => ({
  coefficients: partOf(coefficients, part),
  linear,
  indicator: indicator[part],
});

/** Hands a cell's sectors with its optimal polynomial to the formulas of `Cweno`. */
class Blend {
  private readonly c: Context;
  private readonly site: Site;
  private readonly scheme: CascadeScheme;
  private readonly settings: WeightSettings;
  private readonly cweno: Cweno;
  private readonly formulas: TracedObject<Cweno>;
  private readonly basis: WaveBasis;
  private readonly optimal: Row[];
  private readonly matrix: number[][];
  private readonly h: Value;
  private readonly epsilon: Value;
  /** The sectors are of the full degree, and the optimal polynomial is itself the central candidate. */
  private readonly isWeno: boolean;

  constructor(c: Context, site: Site, optimal: readonly Row[]) {
    const { k, config } = c;
    this.c = c;
    this.site = site;
    this.scheme = config.cascade[site.level];
    this.settings = weightSettings(config.scheme, this.scheme);
    this.cweno = new Cweno(this.settings.weights, this.settings.power);
    this.formulas = k.traced(this.cweno);
    this.basis = waveBasis(c, site, optimal);
    this.optimal = optimal.map(this.basis.into);
    this.matrix = oscillationMatrix(config.dimension, this.scheme.order - 1);
    this.h = c.scaledSize(...site.cells);
    this.epsilon = k.run(this.settings.epsilon, this.h, 0, 0);
    this.isWeno = this.scheme.reconstruction === 'weno';
  }

  private get columns(): number {
    return this.isWeno ? this.optimal.length : this.c.config.dimension;
  }

  /** Runs a formula that gives coefficients on each vector of variables. */
  private byParts(formula: (part: number) => readonly Value[]): Row[] {
    const parts = this.c.rows.zero.map((_, part) => formula(part));
    return parts[0].map((_, term) => parts.map((coefficients) => coefficients[term]));
  }

  private indicator(coefficients: readonly Row[]): Row {
    return this.site.choose(() => this.roughness(coefficients));
  }

  /** Of the scaled variables. Shared weights take the mean of all but tracers. */
  private roughness(coefficients: readonly Row[]): Row {
    const { k, rows, config } = this.c;
    const plain = rows.zero.map((_, part) => k.run(smoothnessIndicator, this.matrix, partOf(coefficients, part)));
    const each = rows.mul(plain, this.basis.inverseSquares);
    if (config.scheme.variables !== 'shared') return each;
    const [{ tracers }, own] = [config, rows.scalars(each)];
    const ofFlow = tracers?.flowPart(own) ?? own;
    const shared = ofFlow.map(() => k.mul(k.sum(ofFlow), 1 / ofFlow.length));
    return tracers ? rows.fromScalars(tracers.joined(shared, tracers.tracerPart(own))) : each.map(() => shared[0]);
  }

  /**
   * A plane is two orders short of a cubic, and weights stray from the linear ones by h^2 at most, so from order 4
   * the planes' share must fall with h. A deficient sector is one more order short (Semplice and Visconti 2020).
   */
  private linearWeights(count: Value): { full: Value; deficient: Value } {
    const { k, config } = this.c;
    const { order, reconstruction } = this.scheme;
    const falling = (power: number): Value => k.apply('pow', [k.min(this.h, 1), Math.max(0, power)]);
    const planePower = order === 4 ? 1 : order - 4;
    const share = k.mul(1 - this.settings.centralWeight, reconstruction === 'cweno' ? falling(planePower) : 1);
    const full = k.div(share, k.max(count, 1));
    return {
      full,
      deficient: k.min(full, k.mul(k.run(config.scheme.boundaryWeight, this.h, 0, 0), falling(planePower + 1))),
    };
  }

  private sectorOf(fitted: readonly Row[], linear: Value): Sector {
    const coefficients = fitted.map(this.basis.into);
    return { coefficients, linear, indicator: this.indicator(coefficients) };
  }

  /** They wait in scratch memory after the differences. */
  private anySectors(stencil: Stencil): Sectors {
    const { k, rows, config } = this.c;
    const members = {
      coefficients: real(this.columns * config.row),
      indicator: real(config.row),
      linear: real(config.row),
    };
    const kept = recordsAt(k, members, stencil.differences.address(MAX_MEMBERS));
    const count = sectorCount(stencil.operator, stencil.level);
    const [{ full, deficient }, fitNext] = [this.linearWeights(count), sectorFitter(this.c, stencil)];
    k.loop(0, count, 1, (sector) => {
      const fit = fitNext();
      const { coefficients, linear, indicator } = this.sectorOf(
        fit.coefficients,
        k.select(fit.isDeficient, deficient, full),
      );
      coefficients.forEach((row, term) => rows.set(kept.coefficients, sector, row, term));
      rows.set(kept.indicator, sector, indicator);
      kept.linear.set(sector, linear);
    });
    const read = (sector: Value): Sector => ({
      coefficients: Array.from({ length: this.columns }, (_, term) => rows.get(kept.coefficients, sector, term)),
      linear: kept.linear.get(sector),
      indicator: rows.get(kept.indicator, sector),
    });
    return (part) =>
      k.sequence<Candidate>(rows.lanes, (visit) =>
        k.loop(0, count, 1, (sector) => visit(candidateOf(read(sector), part))),
      );
  }

  private combine(sectors: Sectors, hasDeficient: Value): Row[] {
    const { c, formulas, optimal } = this;
    const { k, rows } = c;
    const linear = k.run(
      (all: Sequence<Candidate>) => all.reduce((rest, sector) => rest - sector.linear, 1),
      sectors(0),
    );
    const coefficients = this.isWeno
      ? optimal
      : this.byParts((part) => formulas.centralCandidate(partOf(optimal, part), sectors(part), linear));
    const central = {
      coefficients,
      linear,
      indicator: this.indicator(this.cweno.variant === 'z' ? optimal : coefficients),
    };
    const needsTau = this.cweno.variant !== 'js';
    const tau = rows.variable(
      needsTau ? central.indicator.map((own, part) => formulas.tau(own, sectors(part))) : rows.zero,
    );
    const curved = optimal.map((row, term) => (term < c.config.dimension ? rows.zero : row));
    k.when(needsTau && !this.isWeno ? hasDeficient : 0, () =>
      tau.set(this.indicator(curved).map((curvature) => formulas.boundaryTau(curvature))),
    );
    return this.byParts((part) =>
      formulas.blend(candidateOf(central, part), sectors(part), tau.get()[part], this.epsilon),
    );
  }

  private classical(sides: readonly Sector[]): Row[] {
    const [operator, { level }] = [this.c.operatorOf(this.site.cells[0]), this.site];
    const parabola = operator.part(operator.central, real(2), level);
    const weights = {
      parabola: [parabola.read(0), parabola.read(1)],
      lines: operator.part(operator.sectorWeights, real(2), level).read(0),
      meanSquare: operator.part(operator.means, real()).get(1),
    };
    return this.byParts((part) =>
      this.c.k.run(
        weno3,
        this.cweno as never,
        sides.map((side) => candidateOf(side, part)),
        weights,
        this.epsilon,
      ),
    );
  }

  ofPlanes(slopes: readonly Row[]): Row[] {
    const { usualCorners, dimension } = this.c.config;
    const { full } = this.linearWeights(usualCorners);
    const planes = Array.from({ length: usualCorners }, (_, plane) =>
      this.sectorOf(slopes.slice(dimension * plane, dimension * (plane + 1)), full),
    );
    const isClassical = this.scheme.reconstruction === 'weno3' && this.optimal.length === 2;
    const sectors: Sectors = (part) => planes.map((plane) => candidateOf(plane, part)) as never;
    return (isClassical ? this.classical(planes) : this.combine(sectors, 0)).map(this.basis.back);
  }

  ofAny(stencil: Stencil): Row[] {
    return this.combine(this.anySectors(stencil), stencil.operator.hasDeficient.get(0)).map(this.basis.back);
  }
}

/** With the slopes from `fitPlanes`. */
export function blendPlanes(c: Context, site: Site, optimal: readonly Row[], slopes: readonly Row[]): Row[] {
  return new Blend(c, site, optimal).ofPlanes(slopes);
}

/** Fits the sectors too, however many they are. */
export function blendAny(c: Context, site: Site, optimal: readonly Row[], stencil: Stencil): Row[] {
  return new Blend(c, site, optimal).ofAny(stencil);
}
