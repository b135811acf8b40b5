import type { Builder } from '../../kernel/builder.ts';
import type { Kernel, Node, Value } from '../../kernel/ir.ts';
import type { TracedObject } from '../../kernel/trace.ts';
import { NODE } from '../../mesh/forest.ts';
import { CENTRE_X, CENTRE_Y, FRAME, M00, M01, M10, M11 } from '../../mesh/frame.ts';
import { ANGLE } from '../../mesh/motion.ts';
import type { Equations } from '../../physics/equations.ts';
import { exponents } from '../fit/basis.ts';
import { RULE, RULE_END, RULE_GROUP } from '../fit/operator.ts';
import type { Model } from '../model.ts';
import {
  ARRAY_NAMES,
  type ArrayName,
  CELL_INTS,
  CELL_NODE,
  FIRST_FACE,
  FIRST_MEMBER,
  type IntName,
  OPERATOR,
  type RealName,
  type Workspace,
} from '../workspace.ts';
import { Rows } from './rows.ts';

export type Values = readonly Value[];
export type Pair = readonly [Value, Value];

export interface At {
  x: Value;
  y: Value;
  t: Value;
}

export type KernelWriter = (c: Context) => void;

const FOREST_ARRAYS = ['frames', 'nodes', 'leaves', 'leafOf', 'edges', 'edgePoints', 'sides'] as const;

/** A kernel being written, with the workspace's arrays and numbers as its values. What it does not use costs nothing. */
export class Context {
  readonly k: Builder;
  readonly model: Model;
  readonly workspace: Workspace;
  readonly rows: Rows;
  readonly equations: TracedObject<Equations>;
  /** The address of each array. */
  readonly array: Record<ArrayName | (typeof FOREST_ARRAYS)[number], Node>;
  readonly real: Record<RealName, Node>;
  readonly int: Record<IntName, Node>;
  private readonly polynomials: Node[];

  constructor(k: Builder, model: Model, workspace: Workspace) {
    const { table, forest, reals, ints } = workspace;
    this.k = k;
    this.model = model;
    this.workspace = workspace;
    this.rows = new Rows(k, model.variables);
    this.equations = k.traced(model.equations);
    const loaded = <Name extends string>(names: readonly Name[], load: (name: Name) => Node): Record<Name, Node> =>
      Object.fromEntries(names.map((name) => [name, load(name)])) as Record<Name, Node>;
    this.array = {
      ...loaded(ARRAY_NAMES, (name) => k.loadInt(table.slot(name))),
      ...loaded(FOREST_ARRAYS, (name) => k.loadInt(forest.table.slot(name))),
    };
    this.real = loaded(Object.keys(reals.values) as RealName[], (name) => k.load(reals.address(name)));
    this.int = loaded(Object.keys(ints.values) as IntName[], (name) => k.loadInt(ints.address(name)));
    this.polynomials = model.rungs.map((_, rung) => k.loadInt(ints.address('polynomials'), rung));
  }

  /** An entry of a cell's record; `ahead` 1 reads the next cell's, where this one's ranges end. */
  cellInt(cell: Value, field: number, ahead = 0): Node {
    return this.k.loadInt(this.k.at(this.array.cells, cell, 4 * CELL_INTS), field + ahead * CELL_INTS);
  }

  nodeInt(node: Value, field: number): Node {
    return this.k.loadInt(this.k.at(this.array.nodes, node, 4 * NODE), field);
  }

  operatorOf(cell: Value): Node {
    return this.cellInt(cell, OPERATOR);
  }

  /** The address that a field of an operator's header points to. */
  part(operator: Value, field: number): Value {
    return this.k.add(operator, this.k.loadInt(operator, field));
  }

  membersOf(cell: Value): Value {
    return this.k.at(this.array.members, this.cellInt(cell, FIRST_MEMBER), 4);
  }

  /** Loops over `count` integers from an address. */
  forEachInt(address: Value, count: Value, write: (value: Node) => void): void {
    this.k.loop(address, this.k.at(address, count, 4), 4, (entry) => write(this.k.loadInt(entry)));
  }

  /** Loops over 2 face + side for the faces of a cell. A hot loop is unrolled for the usual cell. */
  forEachSide(cell: Value, write: (side: Node) => void, isHot = false): void {
    const { k } = this;
    const [first, end] = [0, 1].map((ahead) => this.cellInt(cell, FIRST_FACE, ahead));
    k.walk(
      k.sub(end, first),
      isHot ? this.model.usualCorners : undefined,
      [[k.at(this.array.cellFaces, first, 4), 4]],
      ([entry]) => write(k.loadInt(entry)),
    );
  }

  inverseVolume(cell: Value): Node {
    return this.k.load(this.k.at(this.array.sizes, cell, 16));
  }

  /** h: the square root of the cell's area, or its length in 1D. */
  sizeOf(cell: Value): Node {
    return this.k.load(this.k.at(this.array.sizes, cell, 16), 1);
  }

  /** h over the domain's length scale. */
  scaledSize(cell: Value): Value {
    return this.k.mul(this.sizeOf(cell), this.real.perLength);
  }

  scale(variable: number): Node {
    return this.k.load(this.workspace.reals.address('scales'), variable);
  }

  /** The address of the cell's entries in `bounds`. */
  boundsOf(cell: Value): Value {
    return this.k.at(this.array.bounds, cell, 16 * this.model.boundedVariables);
  }

  rungOf(cell: Value): Node {
    return this.k.loadByte(this.k.add(this.array.rungs, cell));
  }

  polynomialOf(cell: Value, rung: number): Value {
    return this.rows.at(this.polynomials[rung], cell, this.model.terms[rung]);
  }

  /** The cell's centroid, and the matrix of its frame by rows. */
  frameOf(cell: Value): { centre: Pair; matrix: Values } {
    const { k } = this;
    const frame = k.at(this.array.frames, this.cellInt(cell, CELL_NODE), 8 * FRAME);
    const origin = this.workspace.forest.numbers.address('origin');
    const [x, y] = [CENTRE_X, CENTRE_Y].map((field, axis) => k.add(k.load(frame, field), k.load(origin, axis)));
    const matrix =
      this.model.dimension === 1
        ? [k.load(frame, M00), 0, 0, 1]
        : [M00, M01, M10, M11].map((field) => k.load(frame, field));
    return { centre: [x, y], matrix };
  }

  /** Horner's rule in xi and then in eta, or the same for the derivative along one of them. */
  evaluate(coefficients: Values, [xi, eta]: Pair, along?: 0 | 1): Value {
    const { k } = this;
    const byEta: Value[][] = [];
    exponents(this.model.dimension, 6)
      .slice(0, coefficients.length)
      .forEach((powers, term) => {
        const [a, b] = powers.map((power, axis) => (axis === along ? power - 1 : power));
        if (a >= 0 && b >= 0) (byEta[b] ??= [])[a] = k.mul(coefficients[term], along === undefined ? 1 : powers[along]);
      });
    const horner = (terms: Values, x: Value): Value => terms.reduceRight((sum, term) => k.add(k.mul(sum, x), term), 0);
    return horner(
      byEta.map((terms) => horner(terms, xi)),
      eta,
    );
  }

  /** d/dx and d/dy of a polynomial in a frame with this matrix. */
  gradient(coefficients: Values, point: Pair, [m00, m01, m10, m11]: Values): Pair {
    const slopes = [this.evaluate(coefficients, point, 0), this.evaluate(coefficients, point, 1)];
    return [this.k.dot(slopes, [m00, m10]), this.k.dot(slopes, [m01, m11])];
  }

  /** The coefficients at an address, by variable. */
  coefficientsAt(address: Value, terms: number): Values[] {
    const byTerm = Array.from({ length: terms }, (_, term) => this.rows.loadScalars(address, term));
    return byTerm[0].map((_, variable) => byTerm.map((row) => row[variable]));
  }

  /** The mean over a cell of some values, by its quadrature rule, with the lanes running over the points. */
  cellMean(cell: Value, count: number, integrand: (point: Pair, at: At) => Values): Value[] {
    const { k } = this;
    const operator = this.operatorOf(cell);
    const { centre, matrix } = this.frameOf(cell);
    const sums = Array.from({ length: count }, () => k.variable(0, k.width));
    k.loop(this.part(operator, RULE), this.part(operator, RULE_END), 24 * RULE_GROUP, (group) => {
      k.loop(group, k.add(group, 8 * RULE_GROUP), 8 * k.width, (entry) => {
        const [xi, eta, weight] = [0, 1, 2].map((part) => k.load(entry, part * RULE_GROUP, k.width));
        const [x, y] = k.run(
          ([m00, m01, m10, m11], [x0, y0], s, t) => {
            const inverse = 1 / (m00 * m11 - m01 * m10);
            return [x0 + inverse * (m11 * s - m01 * t), y0 + inverse * (m00 * t - m10 * s)];
          },
          ...([matrix, centre, xi, eta] as unknown as [number[], number[], number, number]),
        );
        integrand([xi, eta], { x, y, t: this.real.time }).forEach((value, entry) =>
          sums[entry].add(k.mul(weight, value)),
        );
      });
    });
    return sums
      .map((sum) => sum.get())
      .map((sum) => k.sum(Array.from({ length: k.width }, (_, lane) => k.lane(sum, lane))));
  }

  /** The cosine and sine of a periodic shift's rotation. */
  turnOf(shift: Value): Pair {
    const angle = this.k.mul(shift, this.k.load(this.workspace.forest.numbers.address('periods'), ANGLE));
    return [this.k.apply('cos', [angle]), this.k.apply('sin', [angle])];
  }

  turnPair([x, y]: Values, [cos, sin]: Pair): Pair {
    const { k } = this;
    return [k.sub(k.mul(cos, x), k.mul(sin, y)), k.add(k.mul(sin, x), k.mul(cos, y))];
  }

  /** Turns the vectors in a state. */
  turnState(state: Values, turn: Pair): Value[] {
    const turned = [...state];
    for (const [i, j] of this.model.equations.vectors ?? [])
      [turned[i], turned[j]] = this.turnPair([state[i], state[j]], turn);
    return turned;
  }
}

export function writeKernel(name: string, write: KernelWriter, k: Builder, model: Model, workspace: Workspace): Kernel {
  write(new Context(k, model, workspace));
  return k.finish(name);
}
