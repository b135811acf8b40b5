import { Builder } from '../../compiler/builder.ts';
import { Node, type Value } from '../../compiler/ir.ts';
import type { Operation } from '../../compiler/operations.ts';
import { compileEvaluator, type Evaluator } from '../../compiler/targets/js.ts';

/** What a value depends on. The flow is the state, its gradient and the normal of a face. */
const [PLACE, TIME, FLOW] = [1, 2, 4];
const PARAMETERS = [PLACE, PLACE, TIME, PLACE];
const MOST_FACTORS = 64;

/** The parts of some physics that depend on the time and not on the flow, so that they can be read in advance. */
export interface TimedData {
  /** Functions of t alone: the b of all data that are sums of products a(x, y) b(t). */
  factors: Node[];
  /** The other data, such as a front that moves. */
  travelling: Node[];
}

/** Traces physics, and takes it apart by what each value depends on. */
export class TimedDataFinder {
  readonly k = new Builder();
  readonly at: { x: Value; y: Value; z?: Value; t: Value };
  private parameters = 0;
  private readonly dependences = new Map<Node, number>();
  private readonly separated = new Map<Node, Value[] | undefined>();

  constructor(dimension: number) {
    const [x, y, t, z] = this.unknowns(PARAMETERS.length);
    this.at = { x, y, z: dimension === 3 ? z : undefined, t };
  }

  /** New values of the flow. */
  unknowns(length: number): Node[] {
    return Array.from({ length }, () => this.k.node('parameter', 'real', 1, [], [this.parameters++]));
  }

  dataIn(results: readonly Value[]): TimedData {
    const parts = new Set(results.filter((value) => value instanceof Node));
    const data: TimedData = { factors: [], travelling: [] };
    for (const part of parts) {
      const dependence = this.dependenceOf(part);
      if (!(dependence & TIME)) continue;
      if (dependence & FLOW) for (const arg of part.args) parts.add(arg);
      else if (this.factorsOf(part)) data.factors.push(...this.factorsOf(part)!.filter((b) => b instanceof Node));
      else data.travelling.push(part);
    }
    return data;
  }

  private dependenceOf(value: Value): number {
    if (!(value instanceof Node)) return 0;
    if (value.opcode === 'parameter') return PARAMETERS[value.detail[0]] ?? FLOW;
    if (!this.dependences.has(value)) {
      const dependence = value.args.reduce((all, arg) => all | this.dependenceOf(arg), 0);
      this.dependences.set(value, dependence);
    }
    return this.dependences.get(value)!;
  }

  /** The b of a sum of products a(x, y) b(t), if the value is one. */
  private factorsOf(value: Value): Value[] | undefined {
    if (!(value instanceof Node && this.dependenceOf(value) & TIME)) return [1];
    if (this.dependenceOf(value) === TIME) return [value];
    if (!this.separated.has(value)) {
      const factors = this.separate(value);
      this.separated.set(value, factors && new Set(factors).size <= MOST_FACTORS ? [...new Set(factors)] : undefined);
    }
    return this.separated.get(value);
  }

  private separate({ opcode, args: [a, b, c] }: Node): Value[] | undefined {
    const { k } = this;
    type Factors = Value[] | undefined;
    const union = (...lists: Factors[]): Factors => (lists.includes(undefined) ? undefined : (lists.flat() as Value[]));
    const pairs = (left: Value, right: Value, join: (p: Value, q: Value) => Value): Factors => {
      const [ps, qs] = [this.factorsOf(left), this.factorsOf(right)];
      return qs && ps?.flatMap((p) => qs.map((q) => join(p, q)));
    };
    const product = (): Factors => pairs(a, b, (p, q) => k.mul(p, q));
    const where = (holds: Value, value: Value): Factors => pairs(holds, value, (p, q) => k.select(p, q, 0));
    const ofSum = (...functions: Operation[]): Factors => {
      const term = this.timeTermOf(a);
      return term === undefined ? undefined : functions.map((name) => k.apply(name, [term]));
    };
    switch (opcode) {
      case 'neg':
      case 'not':
        return union([1], this.factorsOf(a));
      case 'add':
      case 'sub':
        return union(this.factorsOf(a), this.factorsOf(b));
      case 'mul':
      case 'and':
        return product();
      case 'or':
        return union(this.factorsOf(a), this.factorsOf(b), product());
      case 'div':
        return this.dependenceOf(b) === (PLACE | TIME) ? undefined : pairs(a, b, (p, q) => k.div(p, q));
      case 'select':
        return union(where(a, b), where(k.apply('not', [a]), c));
      case 'sin':
      case 'cos':
        return ofSum('sin', 'cos');
      case 'exp':
        return ofSum('exp');
      default:
        return undefined;
    }
  }

  /** The b of a(x, y) + b(t), if the value is such a sum. */
  private timeTermOf(node: Node): Value | undefined {
    if (!(this.dependenceOf(node) & TIME)) return 0;
    if (this.dependenceOf(node) === TIME) return node;
    const { opcode, args } = node;
    const isConstant = args.map((arg) => arg.opcode === 'constant');
    const isScaling = opcode === 'mul' ? isConstant.includes(true) : opcode === 'div' && isConstant[1];
    if (!isScaling && !['add', 'sub', 'neg'].includes(opcode)) return undefined;
    const terms = args.map((arg, place) => (isScaling && isConstant[place] ? arg : this.timeTermOf(arg)));
    return terms.includes(undefined) ? undefined : this.k.apply(opcode as Operation, terms as Value[]);
  }
}

/** Compiles values of a finder that depend on the place and the time alone. */
export function evaluatorOf({ k: { arrays } }: TimedDataFinder, nodes: readonly Node[]): Evaluator {
  return compileEvaluator((k, ...parameters) => {
    const copies = new Map<Node, Value>();
    const copy = (node: Node): Value => {
      if (node.opcode === 'constant') return node.detail[0];
      if (node.opcode === 'parameter') return parameters[node.detail[0]];
      if (!copies.has(node)) {
        const { opcode, detail } = node;
        const args = node.args.map(copy);
        copies.set(node, opcode === 'entry' ? k.entry(arrays[detail[0]], args[0]) : k.apply(opcode as Operation, args));
      }
      return copies.get(node)!;
    };
    return nodes.map(copy);
  });
}
