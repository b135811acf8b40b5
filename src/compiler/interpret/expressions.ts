import type { AnyNode, BinaryExpression, CallExpression, MemberExpression } from 'acorn';
import { GLOBALS } from '../built-ins.ts';
import { Node } from '../ir.ts';
import { binary, toValue, Unsupported } from '../symbolic.ts';
import { assign, type Entries, entry, key, reference } from './assignments.ts';
import type { Flow } from './flow.ts';
import { freeName, lookUp, parentOf, placed, type Scope } from './scope.ts';

/** Stands for the rest of a chain after a `?.` that met nothing. */
const SKIPPED = Symbol('skipped');

export function evaluate(node: AnyNode, scope: Scope): unknown {
  return placed(node, scope, () => expression(node, scope));
}

/** Evaluates an expression whose value nobody reads. Minifiers turn `if` statements into these. */
export function perform(node: AnyNode, scope: Scope): undefined {
  const { flow } = scope;
  const doing = (part: AnyNode) => (): undefined => perform(part, scope);
  const nothing = (): undefined => undefined;
  if (node.type === 'SequenceExpression') for (const part of node.expressions) perform(part, scope);
  else if (node.type === 'ConditionalExpression')
    flow.branch(evaluate(node.test, scope), doing(node.consequent), doing(node.alternate));
  else if (node.type === 'LogicalExpression' && node.operator !== '??') {
    const [yes, no] = node.operator === '&&' ? [doing(node.right), nothing] : [nothing, doing(node.right)];
    flow.branch(evaluate(node.left, scope), yes, no);
  } else evaluate(node, scope);
}

function member(node: MemberExpression, scope: Scope): { object: unknown; value: unknown } {
  const isSuper = node.object.type === 'Super';
  const object = isSuper ? parentOf(scope) : evaluate(node.object, scope);
  if (object === SKIPPED || (node.optional && (object ?? undefined) === undefined)) return { object, value: SKIPPED };
  if (object instanceof Float64Array && node.computed) {
    const index = evaluate(node.property, scope);
    return { object, value: index instanceof Node ? scope.flow.graph.entry(object, index) : object[index as number] };
  }
  const value = entry(object, key(node.property, node.computed, scope));
  return { object: isSuper ? scope.self : object, value };
}

function list(nodes: readonly (AnyNode | null)[], scope: Scope): unknown[] {
  const values: unknown[] = [];
  for (const node of nodes) {
    if (node?.type === 'SpreadElement') values.push(...(evaluate(node.argument, scope) as unknown[]));
    else values.push(node ? evaluate(node, scope) : undefined);
  }
  return values;
}

function invoke({ callee, arguments: args, optional }: CallExpression, scope: Scope): unknown {
  const { object, value } =
    callee.type === 'MemberExpression' ? member(callee, scope) : { object: undefined, value: evaluate(callee, scope) };
  const isSkipped = value === SKIPPED || (optional && (value ?? undefined) === undefined);
  return isSkipped ? SKIPPED : scope.caller.call(value, object, list(args, scope));
}

function unary(flow: Flow, operator: string, value: unknown): unknown {
  if (operator === 'void') return undefined;
  if (operator === 'typeof') return value instanceof Node ? 'number' : typeof value;
  if (operator === '!') return value instanceof Node ? flow.not(value) : !value;
  if (operator === '-') return flow.graph.apply('neg', [toValue(value)]);
  if (operator === '+') return toValue(value);
  throw new Unsupported(`the operator ${operator} is not supported.`);
}

/** With constants alone, a misspelt property would give NaN or false without a word. */
function operand(node: AnyNode, operator: string, scope: Scope): unknown {
  const value = evaluate(node, scope);
  if (value !== undefined || node.type !== 'MemberExpression' || node.computed || /^[=!]=/.test(operator)) return value;
  return placed(node, scope, () => toValue(value));
}

const isProduct = (node: AnyNode): node is BinaryExpression =>
  node.type === 'BinaryExpression' && node.operator === '*';

/** A sum is fused with a product that is written in it, but not with one of two, so a b - c d keeps its symmetry. */
function arithmetic({ operator, left, right }: BinaryExpression, scope: Scope): unknown {
  const { graph } = scope.flow;
  const valuesOf = (...parts: AnyNode[]): unknown[] => parts.map((part) => operand(part, operator, scope));
  if ((operator !== '+' && operator !== '-') || isProduct(left) === isProduct(right))
    return binary(graph, operator, ...(valuesOf(left, right) as [unknown, unknown]));
  const values = valuesOf(...[left, right].flatMap((part) => (isProduct(part) ? [part.left, part.right] : [part])));
  const [a, b, c] = isProduct(left) ? values : [values[1], values[2], values[0]];
  if (!(a instanceof Node || b instanceof Node)) {
    const product = binary(graph, '*', a, b);
    return isProduct(left) ? binary(graph, operator, product, c) : binary(graph, operator, c, product);
  }
  const [x, y, z] = [a, b, c].map(toValue);
  if (operator === '+') return graph.fma(x, y, z);
  return isProduct(left) ? graph.fma(x, y, graph.apply('neg', [z])) : graph.fma(x, y, z, 'sub');
}

function expression(node: AnyNode, scope: Scope): unknown {
  const { flow } = scope;
  const of = (part: AnyNode): unknown => evaluate(part, scope);
  switch (node.type) {
    case 'Literal':
      return node.value;
    case 'TemplateLiteral':
      return node.quasis.map((text, k) => `${text.value.cooked}${text.tail ? '' : of(node.expressions[k])}`).join('');
    case 'Identifier': {
      const binding = lookUp(node.name, scope);
      return binding ? binding.value : Object.hasOwn(GLOBALS, node.name) ? GLOBALS[node.name] : freeName(node.name);
    }
    case 'ThisExpression':
      return scope.self;
    case 'ArrayExpression':
      return flow.own(list(node.elements, scope));
    case 'ObjectExpression': {
      const record: Entries = {};
      for (const part of node.properties) {
        if (part.type === 'SpreadElement') Object.assign(record, of(part.argument));
        else if (part.kind !== 'init') throw new Unsupported('getters and setters are not supported. Use a method.');
        else record[key(part.key, part.computed, scope)] = of(part.value);
      }
      return flow.own(record);
    }
    case 'ArrowFunctionExpression':
    case 'FunctionExpression':
      return scope.caller.innerFunction(node, scope);
    case 'MemberExpression':
      return member(node, scope).value;
    case 'ChainExpression': {
      const value = of(node.expression);
      return value === SKIPPED ? undefined : value;
    }
    case 'NewExpression':
      if (node.callee.type === 'Identifier' && node.callee.name === 'Array')
        return scope.caller.call(Array, undefined, list(node.arguments, scope));
      throw new Unsupported('new is not supported. Use plain arrays and records.');
    case 'CallExpression':
      return invoke(node, scope);
    case 'SequenceExpression':
      for (const part of node.expressions.slice(0, -1)) perform(part, scope);
      return of(node.expressions.at(-1)!);
    case 'ConditionalExpression':
      return flow.branch(
        of(node.test),
        () => of(node.consequent),
        () => of(node.alternate),
      );
    case 'LogicalExpression':
      return flow.logical(node.operator, of(node.left), () => of(node.right));
    case 'BinaryExpression':
      return arithmetic(node, scope);
    case 'UnaryExpression':
      return unary(flow, node.operator, of(node.argument));
    case 'AssignmentExpression':
      return assign(node, scope);
    case 'UpdateExpression': {
      const { get, set } = reference(node.argument, scope);
      const before = get();
      const after = set(binary(flow.graph, node.operator[0], before, 1));
      return node.prefix ? after : before;
    }
    default:
      throw new Unsupported(`a ${node.type} is not supported. Use numbers, arrays, records and functions.`);
  }
}
