import type { Value } from '../../compiler/ir.ts';
import type { Sequence, Traced, TracedObject } from '../../compiler/trace.ts';
import { arrayAt, recordsAt } from '../../runtime/kernel-records.ts';
import { int, real } from '../../runtime/records.ts';
import type { Context } from '../context.ts';
import { type CascadeScheme, type WeightSettings, weightSettings } from '../options.ts';
import type { Row } from '../rows.ts';
import { oscillationMatrix } from '../stencils/basis.ts';
import { MAX_MEMBERS } from '../stencils/operator.ts';
import { type WaveBasis, waveBasis } from './characteristic.ts';
import { type Candidate, Cweno, smoothnessIndicator } from './cweno.ts';
import { applyWeights, type Site } from './stencil.ts';
import { weno3 } from './weno3.ts';

/** The start of a sector in an operator's list. */
const SECTOR = { size: int(), isDeficient: int(), members: int(0) };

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

/** Fits a cell's sectors, and hands them with its optimal polynomial to the formulas of `Cweno`. */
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
    this.h = c.scaledSize(site.cell);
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

  /** Gives a function that fits the next of so many sectors. */
  private sectorFitter(count: Value, hasDeficient: Value): () => Sector {
    const { c, site, columns } = this;
    const { k } = c;
    const { operator, level } = site;
    const { full, deficient } = this.linearWeights(count);
    const [nextSector, nextWeights] = [
      operator.part(operator.sectors, int(), level).address(1),
      operator.part(operator.sectorWeights, real(), level).address(0),
    ].map((address) => k.variable(address, 1, 'int'));
    return () => {
      const [sector, weights] = [recordsAt(k, SECTOR, nextSector.get()), arrayAt(k, real(columns), nextWeights.get())];
      const [size, list] = [sector.size.get(0), arrayAt(k, int(), sector.members.address(0))];
      const usual = this.isWeno ? undefined : c.config.usualFan;
      const coefficients = applyWeights(c, site, weights, { count: size, list, usual }).map(this.basis.into);
      nextSector.set(list.address(size));
      nextWeights.set(weights.address(size));
      const linear = hasDeficient === 0 ? full : k.select(sector.isDeficient.get(0), deficient, full);
      return { coefficients, linear, indicator: this.indicator(coefficients) };
    };
  }

  /** The usual count, none of them deficient: they stay in registers, and their linear weights are known. */
  private usualSectors(): Sector[] {
    const { usualCorners } = this.c.config;
    return Array.from({ length: usualCorners }, this.sectorFitter(usualCorners, 0));
  }

  /** Any count, which wait in scratch memory after the differences. */
  private anySectors(count: Value, hasDeficient: Value): Sectors {
    const { k, rows, config } = this.c;
    const members = {
      coefficients: real(this.columns * config.row),
      indicator: real(config.row),
      linear: real(config.row),
    };
    const kept = recordsAt(k, members, this.site.differences.address(MAX_MEMBERS));
    const fitNext = this.sectorFitter(count, hasDeficient);
    k.loop(0, count, 1, (sector) => {
      const { coefficients, linear, indicator } = fitNext();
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
    const { operator, level } = this.site;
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

  run(): Row[] {
    const { k, rows, config } = this.c;
    const { operator, level } = this.site;
    const [count, hasDeficient] = [operator.part(operator.sectors, int(), level).get(0), operator.hasDeficient.get(0)];
    const result = this.optimal.map(() => rows.variable());
    const keep = (blended: Row[]): void => blended.forEach((row, term) => result[term].set(row));
    const writeUsual = (): void => {
      const usual = this.usualSectors();
      if (this.scheme.reconstruction === 'weno3' && this.optimal.length === 2) return keep(this.classical(usual));
      keep(this.combine((part) => usual.map((sector) => candidateOf(sector, part)) as never, 0));
    };
    const isUsual = k.apply('and', [k.apply('eq', [count, config.usualCorners]), k.apply('not', [hasDeficient])]);
    k.when(this.isWeno ? 0 : isUsual, writeUsual, () =>
      keep(this.combine(this.anySectors(count, hasDeficient), hasDeficient)),
    );
    return result.map((row) => this.basis.back(row.get()));
  }
}

export function blend(c: Context, site: Site, optimal: readonly Row[]): Row[] {
  return new Blend(c, site, optimal).run();
}
