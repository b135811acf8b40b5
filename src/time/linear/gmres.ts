import type { Vector, Vectors } from './vectors.ts';

/** Writes the image of one vector to another. */
export type LinearMap = (from: Vector, to: Vector) => void;

export interface LinearSystem {
  matrix: LinearMap;
  /** An approximate inverse. */
  preconditioner: LinearMap;
  rightSide: Vector;
}

export interface LinearOutcome {
  iterations: number;
  /** |b - A x| / |b|. */
  residual: number;
}

/** The least-squares problem of GMRES, min |beta e1 - H y|, which Givens rotations keep triangular as H grows. */
export class Hessenberg {
  private readonly columns: number[][] = [];
  private readonly rotations: [cos: number, sin: number][] = [];
  private readonly target: number[];

  constructor(beta: number) {
    this.target = [beta];
  }

  get residual(): number {
    return Math.abs(this.target.at(-1)!);
  }

  /** Gives false, and stays as it is, if the column is not finite or depends on those before it. */
  add(column: readonly number[]): boolean {
    const h = [...column];
    this.rotations.forEach(([cos, sin], i) => {
      [h[i], h[i + 1]] = [cos * h[i] + sin * h[i + 1], cos * h[i + 1] - sin * h[i]];
    });
    const j = this.columns.length;
    const length = Math.sqrt(h[j] * h[j] + h[j + 1] * h[j + 1]);
    if (!(length > 0 && length < Infinity)) return false;
    const [cos, sin] = [h[j] / length, h[j + 1] / length];
    this.rotations.push([cos, sin]);
    this.columns.push([...h.slice(0, j), length]);
    this.target.splice(j, 1, cos * this.target[j], -sin * this.target[j]);
    return true;
  }

  solve(): number[] {
    const y = this.target.slice(0, -1);
    for (let j = y.length - 1; j >= 0; j--) {
      y[j] /= this.columns[j][j];
      for (let i = 0; i < j; i++) y[i] -= this.columns[j][i] * y[j];
    }
    return y;
  }
}

/** Restarted GMRES (Saad and Schultz 1986), preconditioned from the right, with classical Gram-Schmidt. */
export class Gmres {
  private readonly vectors: Vectors;
  private readonly basis: Vector[];
  private readonly preconditioned: Vector;

  /** It restarts after `depth` iterations. */
  constructor(vectors: Vectors, depth: number) {
    this.vectors = vectors;
    this.basis = Array.from({ length: depth + 1 }, () => vectors.create());
    this.preconditioned = vectors.create();
  }

  /** From x = 0, until the residual has fallen by `tolerance` or so many `cycles` have passed. */
  solve(system: LinearSystem, x: Vector, tolerance: number, cycles: number): LinearOutcome {
    const { vectors, basis, preconditioned } = this;
    const [first] = basis;
    const size = vectors.norm(system.rightSide);
    const outcome = { iterations: 0, residual: size > 0 ? 1 : 0 };
    vectors.reserve(x, first, preconditioned);
    vectors.combine(x, [], []);
    for (let cycle = 0; cycle < cycles && outcome.residual > tolerance; cycle++) {
      if (cycle > 0) system.matrix(x, first);
      vectors.combine(first, [system.rightSide, cycle > 0 ? first : x], [1, -1]);
      const problem = this.arnoldi(system, tolerance * size);
      const y = problem.solve();
      if (y.length === 0) break;
      vectors.combine(first, basis.slice(0, y.length), y);
      system.preconditioner(first, preconditioned);
      vectors.combine(x, [x, preconditioned], [1, 1]);
      outcome.iterations += y.length;
      outcome.residual = problem.residual / size;
    }
    return outcome;
  }

  /** Builds the basis from its first vector. */
  private arnoldi({ matrix, preconditioner }: LinearSystem, goal: number): Hessenberg {
    const { vectors, basis, preconditioned } = this;
    let length = vectors.norm(basis[0]);
    const problem = new Hessenberg(length);
    for (let j = 1; j < basis.length && problem.residual > goal; j++) {
      const [earlier, last, next] = [basis.slice(0, j), basis[j - 1], basis[j]];
      vectors.reserve(next);
      vectors.combine(last, [last], [1 / length]);
      preconditioner(last, preconditioned);
      matrix(preconditioned, next);
      const column = vectors.orthogonalise(next, earlier);
      length = column[j];
      if (!problem.add(column)) break;
    }
    return problem;
  }
}
