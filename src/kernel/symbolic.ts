import type { Graph } from './graph.ts';
import { Node, type Value } from './ir.ts';
import { LIBRARY, type Operation } from './operations.ts';

/** Thrown with the cause and the cure; the interpreter adds the place. */
export class Unsupported extends Error {}

const BINARY: Record<string, Operation> = {
  '+': 'add',
  '-': 'sub',
  '*': 'mul',
  '/': 'div',
  '**': 'pow',
  '<': 'lt',
  '<=': 'le',
  '>': 'gt',
  '>=': 'ge',
  '==': 'eq',
  '===': 'eq',
  '!=': 'ne',
  '!==': 'ne',
};

/** For operands that are known while tracing, which may be strings or objects as well. */
const PLAIN: Record<string, (a: number, b: number) => unknown> = {
  '+': (a, b) => a + b,
  '-': (a, b) => a - b,
  '*': (a, b) => a * b,
  '/': (a, b) => a / b,
  '%': (a, b) => a % b,
  '**': (a, b) => a ** b,
  '<': (a, b) => a < b,
  '<=': (a, b) => a <= b,
  '>': (a, b) => a > b,
  '>=': (a, b) => a >= b,
  '===': (a, b) => a === b,
  '!==': (a, b) => a !== b,
  '==': (a, b) => (a ?? null) === (b ?? null),
  '!=': (a, b) => (a ?? null) !== (b ?? null),
  '&': (a, b) => a & b,
  '|': (a, b) => a | b,
  '^': (a, b) => a ^ b,
  '<<': (a, b) => a << b,
  '>>': (a, b) => a >> b,
};

const DIRECT: readonly Operation[] = [...LIBRARY, 'abs', 'sqrt', 'floor', 'ceil', 'trunc'];

const isScalar = (value: unknown): boolean =>
  value instanceof Node || typeof value === 'number' || typeof value === 'boolean';

export function toValue(value: unknown): Value {
  if (value instanceof Node) return value;
  if (isScalar(value)) return Number(value);
  throw new Unsupported(
    `it computes with ${value === undefined ? 'undefined' : `a ${typeof value}`}, not a number. Check the names and the lengths of the arrays.`,
  );
}

export function binary(graph: Graph, operator: string, a: unknown, b: unknown): unknown {
  const isSymbolic = a instanceof Node || b instanceof Node;
  const isEquality = BINARY[operator] === 'eq' || BINARY[operator] === 'ne';
  if (PLAIN[operator] && (!isSymbolic || (isEquality && !(isScalar(a) && isScalar(b))))) {
    return PLAIN[operator](a as number, b as number);
  }
  const [x, y] = [toValue(a), toValue(b)];
  if (operator === '%') return graph.sub(x, graph.mul(y, graph.apply('trunc', [graph.div(x, y)])));
  if (BINARY[operator]) return graph.apply(BINARY[operator], [x, y]);
  throw new Unsupported(
    `the operator ${operator} is not supported${operator === '^' ? '; write ** for a power' : ''}.`,
  );
}

/** A function of `Math` on values of which some are known only at run time. */
export function mathCall(graph: Graph, name: string, args: Value[]): Value {
  if (DIRECT.includes(name as Operation)) return graph.apply(name as Operation, args);
  switch (name) {
    case 'min':
    case 'max':
      return args.reduce((a, b) => graph.apply(name, [a, b]));
    case 'hypot':
      return graph.apply('sqrt', [graph.dot(args, args)]);
    case 'round':
      return graph.apply('floor', [graph.add(args[0], 0.5)]);
    case 'sign':
      return graph.sub(graph.apply('gt', [args[0], 0]), graph.apply('lt', [args[0], 0]));
    default:
      throw new Unsupported(`Math.${name} is not supported. Write it with other functions of Math.`);
  }
}

/** `condition ? a : b` for numbers, and entry by entry for arrays and records of one shape. */
export function merge(graph: Graph, condition: Value, a: unknown, b: unknown): unknown {
  if (a === b || b === undefined) return a;
  if (a === undefined) return b;
  if (isScalar(a) && isScalar(b)) return graph.select(condition, toValue(a), toValue(b));
  if (Array.isArray(a) && Array.isArray(b) && a.length === b.length) {
    return a.map((entry, k) => merge(graph, condition, entry, b[k]));
  }
  if (a?.constructor === Object && b?.constructor === Object) {
    const other = b as Record<string, unknown>;
    return Object.fromEntries(
      Object.entries(a).map(([key, entry]) => [key, merge(graph, condition, entry, other[key])]),
    );
  }
  throw new Unsupported(
    'the two outcomes of a run-time condition differ in shape. Give both the same numbers or arrays.',
  );
}
