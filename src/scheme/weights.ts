import type { WEIGHT_VARIANTS } from './options.ts';

/** The smoothness indicators of a cell's candidates: the central one, and the count, sum and spread of the others. */
export interface Indicators {
  central: number;
  count: number;
  sum: number;
  spread: number;
}

/** Nonlinear weights, before they are normalised. */
export class Weights {
  readonly variant: (typeof WEIGHT_VARIANTS)[number];
  readonly power: number;

  constructor(variant: (typeof WEIGHT_VARIANTS)[number], power: number) {
    this.variant = variant;
    this.power = power;
  }

  /** The global indicator tau, which is far smaller than the others where the data are smooth. */
  contrast({ central, count, sum, spread }: Indicators): number {
    // Cravero, Semplice and Visconti (2019).
    if (this.variant === 'z') return Math.abs(count * central - sum);
    // Tang, Li and Han (2019).
    if (this.variant === 'nz3') return Math.abs(sum / count - central) ** (this.power + 1);
    return spread;
  }

  /** The same for the classical WENO3, which has no central candidate (Xu and Wu 2018). */
  pairContrast(spread: number): number {
    return this.variant === 'nz3' ? spread ** (4 / 3) : spread;
  }

  /** A weight as its numerator and denominator, so that one division can both form and normalise it. */
  fraction(linear: number, indicator: number, contrast: number, epsilon: number): [number, number] {
    const rough = epsilon + indicator;
    if (this.variant === 'js') return [linear, rough ** this.power];
    if (this.variant === 'nz3') return [linear * (1 + contrast / rough ** this.power), 1];
    const lift = this.variant === 'z3+' ? rough / (contrast + epsilon) : 0;
    return [linear * (1 + (contrast / rough) ** this.power + lift), 1];
  }

  weight(linear: number, indicator: number, contrast: number, epsilon: number): number {
    const [numerator, denominator] = this.fraction(linear, indicator, contrast, epsilon);
    return numerator / denominator;
  }
}
