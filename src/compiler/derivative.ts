import type { Graph } from './graph.ts';
import { Node, type Opcode, type Value } from './ir.ts';
import { run } from './trace.ts';

/** The slope of each function of one argument, from that argument and the function's value there. */
const SLOPES: Partial<Record<Opcode, (x: number, value: number) => number>> = {
  neg: () => -1,
  splat: () => 1,
  mantissa: (x, value) => value / x,
  abs: (x) => Math.sign(x),
  sqrt: (_, value) => (value > 0 ? 0.5 / value : 0),
  cbrt: (x, value) => value / (3 * x),
  exp: (_, value) => value,
  expm1: (_, value) => value + 1,
  log: (x) => 1 / x,
  log1p: (x) => 1 / (1 + x),
  log2: (x) => Math.LOG2E / x,
  log10: (x) => Math.LOG10E / x,
  sin: (x) => Math.cos(x),
  cos: (x) => -Math.sin(x),
  tan: (_, value) => 1 + value * value,
  asin: (x) => 1 / Math.sqrt(1 - x * x),
  acos: (x) => -1 / Math.sqrt(1 - x * x),
  atan: (x) => 1 / (1 + x * x),
  sinh: (x) => Math.cosh(x),
  cosh: (x) => Math.sinh(x),
  tanh: (_, value) => 1 - value * value,
  asinh: (x) => 1 / Math.sqrt(x * x + 1),
  acosh: (x) => 1 / Math.sqrt(x * x - 1),
  atanh: (x) => 1 / (1 - x * x),
};

type Rule = (a: number, b: number, da: number, db: number, value: number) => number;

const RULES: Partial<Record<Opcode, Rule>> = {
  add: (_a, _b, da, db) => da + db,
  sub: (_a, _b, da, db) => da - db,
  mul: (a, b, da, db) => da * b + a * db,
  div: (_a, b, da, db, value) => (da - value * db) / b,
  min: (a, b, da, db) => (b < a ? db : da),
  max: (a, b, da, db) => (a < b ? db : da),
  pow: (a, b, da, db, value) => da * b * a ** (b - 1) + db * value * Math.log(a),
  atan2: (a, b, da, db) => (da * b - a * db) / (a * a + b * b),
};

/** The exact derivative of a value, lane by lane, with respect to a node that it was built from. */
export function derivative(graph: Graph, value: Value, variable: Node): Value {
  return directional(graph, new Map([[variable, 1]]))(value);
}

/** Gives the rates at which values change while some nodes change at given rates. */
export function directional(graph: Graph, seeds: ReadonlyMap<Node, Value>): (value: Value) => Value {
  const known = new Map(seeds);
  const plain = (node: Node): Value => (node.opcode === 'constant' ? node.detail[0] : node);
  const chain = (node: Node): Value => {
    const inner = node.args.map(of);
    if (inner.every((slope) => slope === 0)) return 0;
    if (node.opcode === 'select') return graph.select(node.args[0], inner[1], inner[2]);
    if (node.opcode === 'lane') return graph.lane(inner[0], node.detail[0]);
    if (node.opcode === 'pack') return graph.pack(inner);
    if (node.opcode === 'fma') return graph.add(graph.dot(inner.slice(0, 2), [node.args[1], node.args[0]]), inner[2]);
    const [slope, rule] = [SLOPES[node.opcode], RULES[node.opcode]];
    if (slope) return graph.mul(run(graph, slope, node.args[0], node), inner[0]);
    return rule ? run(graph, rule, plain(node.args[0]), plain(node.args[1]), inner[0], inner[1], node) : 0;
  };
  const of = (node: Node): Value => {
    if (!known.has(node)) known.set(node, chain(node));
    return known.get(node)!;
  };
  return (value) => (value instanceof Node ? of(value) : 0);
}
