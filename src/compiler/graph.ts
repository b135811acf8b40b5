import { type Kind, Node, type Opcode, type Value } from './ir.ts';
import { COMPARISONS, evaluate, LIBRARY, type Operation } from './operations.ts';

const COMMUTES = new Set<Operation>(['add', 'mul', 'eq', 'ne', 'and', 'or']);
const IN_LIBRARY = new Set<Operation>(LIBRARY);
const KEEPS_INTEGERS = new Set<Operation>(['add', 'sub', 'mul', 'min', 'max', 'select']);

const isNode = (value: Value): value is Node => value instanceof Node;
const isInteger = (value: Value): boolean => (isNode(value) ? value.kind === 'int' : Number.isInteger(value));
const widest = (lanes: number, value: Value): number => (isNode(value) && value.lanes > lanes ? value.lanes : lanes);
const lanesOf = (values: readonly Value[]): number => values.reduce(widest, 1);
/** Traced code may hand over true and false. */
const numeric = (value: Value): Value => (isNode(value) ? value : Number(value));

/** Pure values. Equal expressions become one node, constants are folded, and a scalar spreads over all lanes. */
export class Graph {
  /** Those that are read at run-time indices. */
  readonly arrays: Float64Array[] = [];
  private readonly known = new Map<string, Node>();
  private readonly hasFma: boolean;
  private count = 0;

  constructor(hasFma = false) {
    this.hasFma = hasFma;
  }

  protected fresh(opcode: Opcode, kind: Kind, lanes: number, args: Node[], detail: readonly number[] = []): Node {
    return new Node(this.count++, opcode, kind, lanes, args, detail);
  }

  node(opcode: Opcode, kind: Kind, lanes: number, args: Node[], detail: readonly number[] = []): Node {
    let key = opcode + kind + lanes;
    for (const arg of args) key += ` ${arg.id}`;
    for (const value of detail) key += `,${value}`;
    let node = this.known.get(key);
    if (!node) this.known.set(key, (node = this.fresh(opcode, kind, lanes, args, detail)));
    return node;
  }

  /** Converts a value. Truth counts as 1, and any number but 0 is true. */
  as(value: Value, kind: Kind, lanes: number): Node {
    if (!(value instanceof Node)) {
      if (kind !== 'mask') return this.node('constant', kind, lanes, [], [value]);
      return this.node('ne', 'mask', lanes, [this.as(value, 'real', lanes), this.as(0, 'real', lanes)]);
    }
    if (value.lanes !== lanes) {
      if (value.lanes !== 1) throw new Error('A vector was used where a scalar is needed.');
      return this.as(this.node('splat', 'real', lanes, [this.as(value, 'real', 1)]), kind, lanes);
    }
    if (value.kind === kind) return value;
    if (kind === 'mask') return this.node('ne', 'mask', lanes, [value, this.as(0, value.kind, lanes)]);
    if (value.kind === 'mask') {
      return this.node('select', kind, lanes, [value, this.as(1, kind, lanes), this.as(0, kind, lanes)]);
    }
    if (kind === 'int') throw new Error('A double was used where an integer is needed.');
    return this.node('toReal', 'real', 1, [value]);
  }

  apply(operation: Operation, given: readonly Value[]): Value {
    const args = given.map(numeric);
    if (!args.some(isNode)) return evaluate(operation, args as number[]);
    const simpler = this.simplify(operation, args[0], args[1], args[2]);
    if (simpler !== undefined) return simpler;
    const lanes = lanesOf(args);
    if (IN_LIBRARY.has(operation) && lanes > 1) {
      if (operation === 'log') return this.vectorLog(args[0] as Node);
      const inLane = (lane: number): Value =>
        this.apply(
          operation,
          args.map((arg) => this.lane(arg, lane)),
        );
      return this.pack(Array.from({ length: lanes }, (_, lane) => inLane(lane)));
    }
    const data = operation === 'select' ? args.slice(1) : args;
    const kind = this.commonKind(operation, data);
    const nodes = data.map((arg) => this.as(arg, kind, lanes));
    if (COMMUTES.has(operation) && nodes[0].id > nodes[1].id) nodes.reverse();
    if (operation === 'select') nodes.unshift(this.as(args[0], 'mask', lanes));
    return this.node(operation, operation in COMPARISONS ? 'mask' : kind, lanes, nodes);
  }

  private commonKind(operation: Operation, data: readonly Value[]): Kind {
    if (operation === 'and' || operation === 'or' || operation === 'not') return 'mask';
    const keepsIntegers = operation in COMPARISONS || KEEPS_INTEGERS.has(operation);
    return keepsIntegers && data.every(isInteger) && data.some(isNode) ? 'int' : 'real';
  }

  /** 0 * x is taken as 0 even where x is not finite, so that the zeros of a formula cost nothing. */
  private simplify(operation: Operation, a: Value, b: Value, c: Value): Value | undefined {
    if (COMMUTES.has(operation) && !(a instanceof Node)) return this.simplify(operation, b, a, c);
    switch (operation) {
      case 'add':
        if (b === 0) return a;
        if (isNode(b) && b.opcode === 'neg') return this.sub(a, b.args[0]);
        return isNode(a) && a.opcode === 'neg' ? this.sub(b, a.args[0]) : undefined;
      case 'sub':
        return b === 0 ? a : undefined;
      case 'mul':
        return b === 0 ? 0 : b === 1 ? a : undefined;
      case 'div':
        return typeof b === 'number' && Number.isInteger(Math.log2(b)) ? this.mul(a, 1 / b) : undefined;
      case 'pow':
        return typeof b === 'number' ? this.constantPower(a, b) : undefined;
      case 'and':
        return b instanceof Node ? undefined : b === 0 ? 0 : this.as(a, 'mask', lanesOf([a]));
      case 'or':
        return b instanceof Node ? undefined : b === 0 ? this.as(a, 'mask', lanesOf([a])) : 1;
      case 'select':
        return a instanceof Node ? (b === c ? b : undefined) : a === 0 ? c : b;
      default:
        return undefined;
    }
  }

  private constantPower(base: Value, exponent: number): Value | undefined {
    if (exponent === 0.5) return this.apply('sqrt', [base]);
    if (!Number.isInteger(exponent) || Math.abs(exponent) > 16) return undefined;
    if (exponent <= 0) return exponent === 0 ? 1 : this.div(1, this.constantPower(base, -exponent)!);
    const half = this.constantPower(base, exponent >> 1)!;
    return this.mul(this.mul(half, half), exponent & 1 ? base : 1);
  }

  /** log(2^e m) = e log 2 + 2 atanh(s), with m within a factor sqrt 2 of 1 and s = (m - 1) / (m + 1). */
  private vectorLog(x: Node): Value {
    const raw = this.node('mantissa', 'real', x.lanes, [x]);
    const isLarge = this.apply('gt', [raw, Math.SQRT2]);
    const m = this.select(isLarge, this.mul(raw, 0.5), raw);
    const exponent = this.add(this.node('exponent', 'real', x.lanes, [x]), isLarge);
    const s = this.div(this.sub(m, 1), this.add(m, 1));
    const s2 = this.mul(s, s);
    const s4 = this.mul(s2, s2);
    const series = (terms: number[]): Value => terms.reduce<Value>((sum, n) => this.fma(sum, s4, 2 / n), 0);
    const atanh = this.mul(s, this.fma(s2, series([19, 15, 11, 7, 3]), series([17, 13, 9, 5, 1])));
    const outside = this.select(this.apply('eq', [x, 0]), -Infinity, NaN);
    return this.select(this.apply('gt', [x, 0]), this.fma(exponent, Math.LN2, atanh), outside);
  }

  add(a: Value, b: Value): Value {
    return this.apply('add', [a, b]);
  }

  sub(a: Value, b: Value): Value {
    return this.apply('sub', [a, b]);
  }

  mul(a: Value, b: Value): Value {
    return this.apply('mul', [a, b]);
  }

  /** c + a b or c - a b, rounded once if the processor can. Nothing else is fused, so compilers agree to the bit. */
  fma(a: Value, b: Value, c: Value, operation: 'add' | 'sub' = 'add'): Value {
    const product = this.mul(a, b);
    const isPlain =
      !this.hasFma || c === 0 || !isNode(product) || product === a || product === b || product.kind === 'int';
    if (isPlain) return this.apply(operation, [c, product]);
    const args = [operation === 'sub' ? this.apply('neg', [a]) : a, b, c].map(numeric);
    const lanes = lanesOf(args);
    return this.node(
      'fma',
      'real',
      lanes,
      args.map((arg) => this.as(arg, 'real', lanes)),
    );
  }

  div(a: Value, b: Value): Value {
    return this.apply('div', [a, b]);
  }

  min(a: Value, b: Value): Value {
    return this.apply('min', [a, b]);
  }

  max(a: Value, b: Value): Value {
    return this.apply('max', [a, b]);
  }

  select(condition: Value, a: Value, b: Value): Value {
    return this.apply('select', [condition, a, b]);
  }

  /** The entry of a constant array at an index, which is rounded down and held within the array. */
  entry(array: Float64Array, index: Value): Value {
    const within = this.min(array.length - 1, this.max(0, this.apply('floor', [index])));
    if (!(within instanceof Node)) return array[within];
    return this.pack(
      Array.from({ length: within.lanes }, (_, lane) => this.entryAt(array, this.lane(within, lane) as Node)),
    );
  }

  protected entryAt(array: Float64Array, index: Node): Node {
    if (!this.arrays.includes(array)) this.arrays.push(array);
    return this.node('entry', 'real', 1, [index], [this.arrays.indexOf(array)]);
  }

  /** Of an integer, rounded down. */
  half(value: Value): Node {
    return this.node('half', 'int', 1, [this.as(value, 'int', 1)]);
  }

  /** Of an integer by a power of two, rounded down. */
  quotient(value: Value, divisor: number): Value {
    return divisor > 1 ? this.quotient(this.half(value), divisor / 2) : value;
  }

  sum(values: readonly Value[]): Value {
    return values.reduce((total, value) => this.add(total, value), 0);
  }

  dot(a: readonly Value[], b: readonly Value[]): Value {
    return a.reduce<Value>((sum, value, k) => this.fma(value, b[k], sum), 0);
  }

  /** Whether a condition holds in some lane. */
  any(condition: Value): Value {
    if (!isNode(condition) || condition.lanes === 1) return condition;
    return this.node('any', 'mask', 1, [this.as(condition, 'mask', condition.lanes)]);
  }

  lane(vector: Value, lane: number): Value {
    if (!(vector instanceof Node) || vector.lanes === 1) return vector;
    if (vector.opcode === 'pack') return vector.args[lane];
    if (vector.opcode === 'splat') return vector.args[0];
    return this.node('lane', 'real', 1, [this.as(vector, 'real', vector.lanes)], [lane]);
  }

  pack(scalars: readonly Value[]): Value {
    if (scalars.every((scalar) => scalar === scalars[0])) return scalars[0];
    return this.node(
      'pack',
      'real',
      scalars.length,
      scalars.map((scalar) => this.as(scalar, 'real', 1)),
    );
  }

  /** Of eight rows of four, in the steps that AVX-512 has single instructions for. */
  protected columnsOf(rows: readonly Node[]): Node[] {
    const shuffle = (a: Node, b: Node, pattern: number[]): Node => this.node('shuffle', 'real', 8, [a, b], pattern);
    const [a, b, c, d] = [0, 1, 4, 5].map((row) => this.node('join', 'real', 8, [rows[row], rows[row + 2]]));
    const pairs = (x: Node, y: Node, odd: number): Node =>
      shuffle(
        x,
        y,
        [0, 8, 2, 10, 4, 12, 6, 14].map((lane) => lane + odd),
      );
    return [0, 1, 2, 3].map((column) =>
      shuffle(
        pairs(a, b, column & 1),
        pairs(c, d, column & 1),
        [0, 1, 4, 5, 8, 9, 12, 13].map((lane) => lane + (column & 2)),
      ),
    );
  }

  /** Transposes the square blocks of some vectors, by swapping 1, 2, 4... lanes. */
  protected transpose(rows: readonly Value[], width: number): Node[] {
    let current = rows.map((row) => this.as(row, 'real', width));
    for (let block = 1; block < rows.length; block *= 2) {
      const before = current;
      current = before.map((_, row) => {
        const source = (lane: number): number => (lane & block ? width : 0) + ((lane & ~block) | (row & block));
        const pattern = Array.from({ length: width }, (_, lane) => source(lane));
        return this.node('shuffle', 'real', width, [before[row & ~block], before[row | block]], pattern);
      });
    }
    return current;
  }
}
