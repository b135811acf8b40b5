import type { Value } from '../../kernel/ir.ts';
import type { TracedObject } from '../../kernel/trace.ts';
import { oscillationMatrix } from '../fit/basis.ts';
import { CENTRAL, HAS_WEAK, MAX_MEMBERS, MEANS, rungHeader, SECTOR_INTS, SECTOR_WEIGHTS } from '../fit/operator.ts';
import { weightSettings } from '../options.ts';
import { Weights } from '../weights.ts';
import { type WaveBasis, waveBasis } from './characteristic.ts';
import type { Context } from './context.ts';
import type { Row } from './rows.ts';
import { applyWeights, type Site } from './site.ts';

/** On three equal intervals, tau of the middle one is this many times the curvature's part of its indicator. */
const TAU_PER_CURVATURE = 20 / 13;

/** The address of a cell's list of sectors, their count, and whether any is weak. */
interface Sectors {
  list: Value;
  count: Value;
  hasWeak: Value;
}

/** Blends a cell's central polynomial with those of its sectors. Sector s is kept at `first + s * bytes` in scratch memory. */
class Blend {
  private readonly c: Context;
  private readonly site: Site;
  private readonly basis: WaveBasis;
  private readonly central: Row[];
  private readonly weights: TracedObject<Weights>;
  private readonly centralWeight: number;
  private readonly isWeno: boolean;
  private readonly matrix: number[][];
  private readonly h: Value;
  private readonly epsilon: Value;
  /** A sector's rows: its coefficients, its indicator, and its linear weight. */
  private readonly columns: number;
  private readonly first: Value;
  private readonly bytes: number;

  constructor(c: Context, site: Site, central: readonly Row[]) {
    const { k, rows, model } = c;
    const rung = model.rungs[site.rung];
    const settings = weightSettings(model.scheme, rung);
    this.c = c;
    this.site = site;
    this.basis = waveBasis(c, site, central);
    this.central = central.map(this.basis.into);
    this.weights = k.traced(new Weights(settings.weights, settings.power));
    this.centralWeight = settings.centralWeight;
    this.isWeno = rung.reconstruction === 'weno';
    this.matrix = oscillationMatrix(model.dimension, rung.order - 1);
    this.h = c.scaledSize(site.cell);
    this.epsilon = k.run(settings.epsilon, this.h, 0, 0);
    this.columns = this.isWeno ? central.length : model.dimension;
    this.first = k.add(k.scratch, MAX_MEMBERS * rows.bytes);
    this.bytes = (this.columns + 2) * rows.bytes;
  }

  private indicator(coefficients: readonly Row[], factor: Value = 1): Row {
    const { rows } = this.c;
    const partners = coefficients.map((_, i) =>
      rows.combine(
        coefficients,
        this.matrix[i].map((entry, j) => (j < i ? 0 : j === i ? entry : 2 * entry)),
      ),
    );
    // The slopes are known last, and the whole cell waits for this sum.
    return rows.mul(
      rows.combine(coefficients.toReversed(), partners.toReversed()),
      rows.mul(this.basis.inverseSquares, factor),
    );
  }

  private weigh(linear: Value, indicator: Row, contrast: Row): Row {
    return indicator.map((value, part) => this.weights.weight(linear, value, contrast[part], this.epsilon));
  }

  /**
   * A plane is two orders short of a cubic, and weights stray from the linear ones by h^2 at most, so from order 4
   * the planes' share must fall with h. A weak sector is one more order short (Semplice and Visconti 2020).
   */
  private linearWeights(count: Value): { full: Value; weak: Value } {
    const { k, model } = this.c;
    const { order, reconstruction } = model.rungs[this.site.rung];
    const falling = (power: number): Value => k.apply('pow', [k.min(this.h, 1), Math.max(0, power)]);
    const planePower = order === 4 ? 1 : order - 4;
    const share = k.mul(1 - this.centralWeight, reconstruction === 'cweno' ? falling(planePower) : 1);
    const full = k.div(share, k.max(count, 1));
    return {
      full,
      weak: k.min(full, k.mul(k.run(model.scheme.boundaryWeight, this.h, 0, 0), falling(planePower + 1))),
    };
  }

  /** An inner cell with the usual count of sectors has code of its own, in which the linear weights are known. */
  run(): Row[] {
    const { k, rows, model } = this.c;
    const list = this.c.part(this.site.operator, rungHeader(this.site.rung) + SECTOR_INTS);
    const [count, hasWeak] = [k.loadInt(list), k.loadInt(this.site.operator, HAS_WEAK)];
    const result = this.central.map(() => rows.variable());
    const write = (sectors: Sectors) => (): void =>
      this.combine(sectors).forEach((row, column) => result[column].set(row));
    k.when(
      this.isWeno ? 0 : k.apply('and', [k.apply('eq', [count, model.usualCorners]), k.apply('not', [hasWeak])]),
      write({ list, count: model.usualCorners, hasWeak: 0 }),
      write({ list, count, hasWeak }),
    );
    return result.map((row) => this.basis.back(row.get()));
  }

  private combine({ list, count, hasWeak }: Sectors): Row[] {
    const { c, site, columns, central } = this;
    const { k, rows } = c;
    const header = rungHeader(site.rung);
    const forEachSector = (write: (slot: Value) => void): void =>
      k.walk(count, undefined, [[this.first, this.bytes]], ([slot]) => write(slot));
    const { full, weak } = this.linearWeights(count);

    const [ints, reals] = [
      k.variable(k.add(list, 4), 1, 'int'),
      k.variable(c.part(site.operator, header + SECTOR_WEIGHTS), 1, 'int'),
    ];
    const linearTotal = k.variable(0);
    const linearBlend = Array.from({ length: this.isWeno ? 0 : columns }, () => rows.variable());
    const isPlain = this.weights.variant === 'js';
    const needsSpread =
      !isPlain && (this.weights.variant !== 'z' || c.model.rungs[site.rung].reconstruction === 'weno3');
    const [sum, least, greatest] = [rows.variable(), rows.variable(rows.zero.map(() => Infinity)), rows.variable()];
    const isClassical = c.model.rungs[site.rung].reconstruction === 'weno3' && central.length === 2;
    const total = rows.variable();
    const blended = Array.from({ length: columns }, () => rows.variable());
    const addSector = (weight: Row, coefficient: (column: number) => Row): void => {
      total.add(weight);
      blended.forEach((row, column) => row.add(rows.mul(coefficient(column), weight)));
    };
    // A plain weight needs nothing of the other sectors, so it is applied at once.
    const isDeferred = !isPlain || isClassical;
    forEachSector((slot) => {
      const entry = ints.get();
      const size = k.loadInt(entry);
      const linear = hasWeak === 0 ? full : k.select(k.loadInt(entry, 1), weak, full);
      const members = {
        first: k.add(entry, 8),
        count: size,
        usual: this.isWeno ? undefined : c.model.usualFan,
        step: 4,
        difference: (at: Value) => rows.at(k.scratch, k.loadInt(at)),
      };
      const sector = applyWeights(c, reals.get(), columns, members).map(this.basis.into);
      const indicator = this.indicator(sector);
      if (isDeferred) {
        [...sector, indicator].forEach((row, place) => rows.store(slot, place, row));
        k.store(slot, ((columns + 1) * rows.bytes) / 8, linear);
      } else addSector(this.weigh(linear, indicator, rows.zero), (column) => sector[column]);
      linearTotal.add(linear);
      linearBlend.forEach((row, column) => row.add(rows.mul(sector[column], linear)));
      if (!isPlain) sum.add(indicator);
      if (needsSpread) least.set(rows.min(least.get(), indicator));
      if (needsSpread) greatest.set(rows.max(greatest.get(), indicator));
      ints.set(k.at(members.first, size, 4));
      reals.add(k.mul(size, 8 * columns));
    });

    // CWENO's central candidate is what makes the linear blend of all candidates the central fit (Levy et al. 2000).
    const centralLinear = k.sub(1, hasWeak === 0 ? k.mul(count, full) : linearTotal.get());
    const stretch = this.isWeno ? 1 : k.div(1, centralLinear);
    const unstretched = central.map((row, column) =>
      linearBlend[column] ? rows.sub(row, linearBlend[column].get()) : row,
    );
    const indicator =
      this.weights.variant === 'z' ? this.indicator(central) : this.indicator(unstretched, k.mul(stretch, stretch));
    const spread = rows.max(rows.sub(greatest.get(), least.get()), rows.zero);
    const contrast = isPlain ? rows.zero : this.contrast(indicator, count, hasWeak, sum.get(), spread);

    if (isDeferred) {
      forEachSector((slot) => {
        const weight = this.weigh(k.load(slot, ((columns + 1) * rows.bytes) / 8), rows.load(slot, columns), contrast);
        addSector(weight, (column) => rows.load(slot, column));
      });
    }
    const fractions = indicator.map((value, part) =>
      this.weights.fraction(centralLinear, value, contrast[part], this.epsilon),
    );
    const [numerator, denominator] = [0, 1].map((place) => fractions.map((fraction) => fraction[place]));
    const norm = rows.add(rows.mul(total.get(), denominator), numerator).map((value) => k.div(1, value));
    const [ofCentral, ofSectors] = [rows.mul(numerator, stretch), denominator].map((row) => rows.mul(row, norm));
    const result = unstretched.map((row, column) =>
      rows.combine([row, blended[column]?.get() ?? rows.zero], [ofCentral, ofSectors]),
    );
    return isClassical ? this.classical(result, hasWeak, spread) : result;
  }

  /** In a boundary cell the sectors are lopsided, so tau comes from the curvature, as its inner neighbour's does. */
  private contrast(indicator: Row, count: Value, hasWeak: Value, sum: Row, spread: Row): Row {
    const { k, rows, model } = this.c;
    const inner = indicator.map((central, part) =>
      this.weights.contrast({ central, count, sum: sum[part], spread: spread[part] }),
    );
    if (this.isWeno) return inner;
    const contrast = rows.variable(inner);
    const curved = this.central.map((row, column) => (column < model.dimension ? rows.zero : row));
    k.when(hasWeak, () => contrast.set(rows.mul(this.indicator(curved), TAU_PER_CURVATURE)));
    return contrast.get();
  }

  /**
   * WENO3 on uneven intervals (Cravero and Semplice 2016): at each end the two lines are weighed so as to give the
   * parabola there. The result is the parabola through those two values. Boundary cells keep the CWENO blend.
   */
  private classical(fallback: Row[], hasWeak: Value, spread: Row): Row[] {
    const { c, site } = this;
    const { k, rows } = c;
    const result = fallback.map((row) => rows.variable(row));
    k.when(k.apply('not', [hasWeak]), () => {
      const [parabola, lines] = [CENTRAL, SECTOR_WEIGHTS].map((field) =>
        c.part(site.operator, rungHeader(site.rung) + field),
      );
      const bulge = k.sub(0.25, k.load(c.part(site.operator, MEANS), 1));
      const contrast = spread.map((value) => this.weights.pairContrast(value));
      const slots = [0, 1].map((side) => k.add(this.first, side * this.bytes));
      const [left, right] = [-0.5, 0.5].map((end) => {
        const weights = slots.map((slot, side) => {
          const pull = k.dot([k.load(parabola, 2 * side), k.load(parabola, 2 * side + 1)], [end, bulge]);
          return this.weigh(k.div(pull, k.mul(k.load(lines, side), end)), rows.load(slot, 1), contrast);
        });
        const slopes = slots.map((slot) => rows.load(slot));
        return rows.map((a, b, wa, wb, s) => (s * (wa * a + wb * b)) / (wa + wb), ...slopes, ...weights, end);
      });
      result[0].set(rows.sub(right, left));
      result[1].set(rows.mul(rows.add(left, right), k.div(0.5, bulge)));
    });
    return result.map((row) => row.get());
  }
}

export function blend(c: Context, site: Site, central: readonly Row[]): Row[] {
  return new Blend(c, site, central).run();
}
