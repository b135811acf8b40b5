import type { AnyNode, CallExpression, Function as FunctionNode, MemberExpression, Pattern } from 'acorn';
import { fold, type Formula } from './formula.ts';
import type { Graph } from './graph.ts';
import { Node, type Value } from './ir.ts';
import { refusal, type Source, sourceOf } from './source.ts';
import { binary, mathCall, merge, toValue, Unsupported } from './symbolic.ts';

type Callable = (...args: unknown[]) => unknown;
type Entries = Record<PropertyKey, unknown>;
type Exit = 'return' | 'break' | 'continue' | undefined;

/** `guard` is the run-time condition under which the name was declared. */
interface Binding {
  value: unknown;
  guard: Value;
}

interface Scope {
  names: Map<string, Binding>;
  outer?: Scope;
  self: unknown;
  source: Source;
  /** Each `return` met so far in this call, with its guard. */
  returns: [Value, unknown][];
}

// tsx wraps inner functions in __name(fn, "name").
const GLOBALS: Entries = { Math, Array, NaN, Infinity, undefined, __name: (fn: unknown): unknown => fn };
const MUTATORS = new Set(['push', 'pop', 'shift', 'unshift', 'splice', 'reverse', 'fill', 'sort']);
const MAX_TURNS = 10_000;
const MAX_DEPTH = 100;

const inner = (scope: Scope): Scope => ({ ...scope, names: new Map(), outer: scope });

/** Evaluates the syntax tree of plain functions on a mix of plain values and nodes. */
export class Interpreter {
  private readonly graph: Graph;
  /** The run-time condition under which the code at hand runs. Both sides of a branch are evaluated. */
  private guard: Value = 1;
  private depth = 0;
  /** The arrays and records made while tracing, which alone may be changed, with their guards. */
  private readonly made = new WeakMap<object, Value>();
  private readonly closures = new WeakSet<object>([GLOBALS.__name as object]);

  constructor(graph: Graph) {
    this.graph = graph;
  }

  call(callee: unknown, self: unknown, args: unknown[]): unknown {
    if (typeof callee !== 'function') throw new Unsupported('it calls something that is not a function.');
    const { expression } = callee as Formula;
    if (expression !== undefined)
      return fold<Node>(expression, args as Value[], (op, parts) => this.graph.apply(op, parts));
    if (this.closures.has(callee)) return callee.apply(self, args);
    const source = sourceOf(callee);
    if (source) return this.enter(source.tree, { names: new Map(), self, source, returns: [] }, args);
    if ((Math as unknown as Entries)[callee.name] === callee) {
      const isPlain = !args.some((arg) => arg instanceof Node) && callee !== Math.random;
      return isPlain ? callee(...args) : mathCall(this.graph, callee.name, args.map(toValue));
    }
    if (MUTATORS.has(callee.name) && this.made.get(self as object) !== this.guard) {
      throw new Unsupported(`${callee.name} changes an array made elsewhere. Build a new array instead.`);
    }
    const traced = (arg: unknown): unknown =>
      typeof arg === 'function' ? (...values: unknown[]): unknown => this.call(arg, undefined, values) : arg;
    const result: unknown = callee.apply(self, args.map(traced));
    return Array.isArray(result) && !['at', 'find', 'reduce'].includes(callee.name) ? this.own(result) : result;
  }

  private own<T extends object>(value: T): T {
    if (!this.made.has(value)) this.made.set(value, this.guard);
    return value;
  }

  private enter(tree: FunctionNode, outer: Scope, args: unknown[]): unknown {
    if (++this.depth > MAX_DEPTH) throw new Unsupported('its calls nest without end. Use a loop of fixed length.');
    const scope: Scope = { ...inner(outer), returns: [] };
    const guard = this.guard;
    this.bindAll(tree.params, args, scope, true);
    if (tree.body.type === 'BlockStatement') this.execute(tree.body, scope);
    else scope.returns.push([guard, this.evaluate(tree.body, scope)]);
    this.guard = guard;
    this.depth--;
    return scope.returns.reduceRight<unknown>((rest, [when, value]) => merge(this.graph, when, value, rest), undefined);
  }

  private closure(tree: FunctionNode, scope: Scope): Callable {
    const closure = (...args: unknown[]): unknown => this.enter(tree, scope, args);
    this.closures.add(closure);
    return closure;
  }

  private under<T>(condition: Value, work: () => T): { result: T; guard: Value } {
    const before = this.guard;
    this.guard = this.graph.apply('and', [before, condition]);
    const outcome = { result: work(), guard: this.guard };
    this.guard = before;
    return outcome;
  }

  private not(condition: Value): Value {
    return this.graph.apply('not', [condition]);
  }

  private branch(test: unknown, yes: () => unknown, no: () => unknown): unknown {
    if (!(test instanceof Node)) return test ? yes() : no();
    return merge(this.graph, test, this.under(test, yes).result, this.under(this.not(test), no).result);
  }

  private placed<T>(node: AnyNode, scope: Scope, work: () => T): T {
    try {
      return work();
    } catch (error) {
      throw error instanceof Unsupported ? refusal(scope.source, node, error.message) : error;
    }
  }

  private execute(node: AnyNode, scope: Scope): Exit {
    return this.placed(node, scope, () => this.statement(node, scope));
  }

  private evaluate(node: AnyNode, scope: Scope): unknown {
    return this.placed(node, scope, () => this.expression(node, scope));
  }

  private sequence(body: readonly AnyNode[], scope: Scope): Exit {
    for (const node of body) {
      if (node.type === 'FunctionDeclaration') this.bind(node.id!, this.closure(node, scope), scope, true);
    }
    for (const node of body) {
      const exit = this.execute(node, scope);
      if (exit) return exit;
    }
    return undefined;
  }

  private statement(node: AnyNode, scope: Scope): Exit {
    switch (node.type) {
      case 'BlockStatement':
        return this.sequence(node.body, inner(scope));
      case 'VariableDeclaration':
        for (const { id, init } of node.declarations)
          this.bind(id, init ? this.evaluate(init, scope) : undefined, scope, true);
        return undefined;
      case 'ExpressionStatement':
        return void this.evaluate(node.expression, scope);
      case 'ReturnStatement':
        scope.returns.push([this.guard, node.argument ? this.evaluate(node.argument, scope) : undefined]);
        return 'return';
      case 'IfStatement':
        return this.conditional(this.evaluate(node.test, scope), node.consequent, node.alternate, scope);
      case 'SwitchStatement': {
        const value = this.known(this.evaluate(node.discriminant, scope), 'a switch');
        const match = node.cases.findIndex(({ test }) => test && this.evaluate(test, scope) === value);
        const first = match >= 0 ? match : node.cases.findIndex(({ test }) => !test);
        const exit = this.sequence(
          first < 0 ? [] : node.cases.slice(first).flatMap((arm) => arm.consequent),
          inner(scope),
        );
        return exit === 'break' ? undefined : exit;
      }
      case 'ForStatement':
      case 'WhileStatement':
      case 'ForOfStatement':
        for (const turn of this.turns(node, inner(scope))) {
          const exit = this.execute(node.body, turn);
          if (exit === 'return' || exit === 'break') return exit === 'return' ? exit : undefined;
        }
        return undefined;
      case 'BreakStatement':
        return 'break';
      case 'ContinueStatement':
        return 'continue';
      case 'FunctionDeclaration':
      case 'EmptyStatement':
        return undefined;
      case 'ThrowStatement':
        throw new Unsupported('a kernel cannot throw. Return NaN instead.');
      default:
        throw new Unsupported(`a ${node.type} is not supported. Use const, let, if, for and return.`);
    }
  }

  private known(value: unknown, what: string): unknown {
    if (!(value instanceof Node)) return value;
    throw new Unsupported(
      `${what} depends on a run-time value. Make it fixed, and choose among results with ?: or if.`,
    );
  }

  private *turns(node: AnyNode, scope: Scope): Generator<Scope> {
    if (node.type === 'ForOfStatement') {
      for (const value of this.evaluate(node.right, scope) as unknown[]) {
        const turn = inner(scope);
        const isNew = node.left.type === 'VariableDeclaration';
        this.bind(
          node.left.type === 'VariableDeclaration' ? node.left.declarations[0].id : node.left,
          value,
          turn,
          isNew,
        );
        yield turn;
      }
      return;
    }
    const { init, test, update } = node as Partial<Record<'init' | 'test' | 'update', AnyNode | null>>;
    if (init) void (init.type === 'VariableDeclaration' ? this.execute(init, scope) : this.evaluate(init, scope));
    for (let count = 0; !test || this.known(this.evaluate(test, scope), "a loop's length"); count++) {
      if (count > MAX_TURNS) throw new Unsupported(`a loop takes more than ${MAX_TURNS} turns. Shorten it.`);
      yield scope;
      // What the loop declares counts on under whatever guard an early return has left.
      for (const binding of scope.names.values()) binding.guard = this.guard;
      if (update) this.evaluate(update, scope);
    }
  }

  private conditional(test: unknown, yes: AnyNode, no: AnyNode | null | undefined, scope: Scope): Exit {
    const otherwise = (): Exit => (no ? this.execute(no, scope) : undefined);
    if (!(test instanceof Node)) return test ? this.execute(yes, scope) : otherwise();
    const returns = scope.returns.length;
    const arms = [this.under(test, () => this.execute(yes, scope)), this.under(this.not(test), otherwise)];
    if (arms.some(({ result }) => result === 'break' || result === 'continue')) this.known(test, 'a break or continue');
    const open = arms.filter(({ result }) => !result).map(({ guard }) => guard);
    if (open.length === 0) return 'return';
    if (scope.returns.length > returns) this.guard = open.reduce((a, b) => this.graph.apply('or', [a, b]));
    return undefined;
  }

  private lookUp(name: string, scope: Scope | undefined): Binding | undefined {
    return scope && (scope.names.get(name) ?? this.lookUp(name, scope.outer));
  }

  private bindAll(patterns: readonly (Pattern | null)[], values: unknown[], scope: Scope, isNew: boolean): void {
    patterns.forEach((pattern, k) => {
      if (pattern?.type === 'RestElement') this.bind(pattern.argument, this.own(values.slice(k)), scope, isNew);
      else if (pattern) this.bind(pattern, values[k], scope, isNew);
    });
  }

  private bind(target: AnyNode, value: unknown, scope: Scope, isNew: boolean): void {
    const guarded = (old: unknown, birth: Value): unknown =>
      birth === this.guard ? value : merge(this.graph, this.guard, value, old);
    switch (target.type) {
      case 'Identifier': {
        if (isNew) return void scope.names.set(target.name, { value, guard: this.guard });
        const binding = this.lookUp(target.name, scope) ?? this.freeName(target.name);
        binding.value = guarded(binding.value, binding.guard);
        return;
      }
      case 'MemberExpression': {
        const object = this.evaluate(target.object, scope) as Entries;
        const birth = this.made.get(object);
        if (birth === undefined) throw new Unsupported('it changes an object made elsewhere. Change a copy instead.');
        const key = this.key(target.property, target.computed, scope);
        object[key] = guarded(object[key], birth);
        return;
      }
      case 'ArrayPattern':
        if (!Array.isArray(value)) throw new Unsupported('it unpacks something that is not an array.');
        return this.bindAll(target.elements, [...value], scope, isNew);
      case 'ObjectPattern':
        for (const property of target.properties) {
          if (property.type === 'RestElement') throw new Unsupported('...rest of an object is not supported.');
          this.bind(property.value, this.entry(value, this.key(property.key, property.computed, scope)), scope, isNew);
        }
        return;
      case 'AssignmentPattern':
        return this.bind(target.left, value === undefined ? this.evaluate(target.right, scope) : value, scope, isNew);
      default:
        throw new Unsupported(`a ${target.type} cannot be assigned to.`);
    }
  }

  private freeName(name: string): never {
    throw new Unsupported(
      `"${name}" comes from outside it. A compiled function reaches only its arguments, this and Math: ` +
        `declare ${name} inside it, make it a property and write this.${name}, or give a formula as text.`,
    );
  }

  private key(node: AnyNode, computed: boolean, scope: Scope): PropertyKey {
    if (!computed && node.type === 'Identifier') return node.name;
    return this.known(this.evaluate(node, scope), 'an index') as PropertyKey;
  }

  private entry(object: unknown, key: PropertyKey): unknown {
    if (object !== undefined && object !== null && !(object instanceof Node)) return (object as Entries)[key];
    throw new Unsupported(`it reads "${String(key)}" of ${object instanceof Node ? 'a number' : object}.`);
  }

  private member(node: MemberExpression, scope: Scope): { object: unknown; value: unknown } {
    const object = this.evaluate(node.object, scope);
    if (node.optional && (object ?? undefined) === undefined) return { object, value: undefined };
    return { object, value: this.entry(object, this.key(node.property, node.computed, scope)) };
  }

  private list(nodes: readonly (AnyNode | null)[], scope: Scope): unknown[] {
    return nodes.flatMap((node) =>
      node?.type === 'SpreadElement'
        ? [...(this.evaluate(node.argument, scope) as unknown[])]
        : [node ? this.evaluate(node, scope) : undefined],
    );
  }

  private invoke({ callee, arguments: args, optional }: CallExpression, scope: Scope): unknown {
    const { object, value } =
      callee.type === 'MemberExpression'
        ? this.member(callee, scope)
        : { object: undefined, value: this.evaluate(callee, scope) };
    const isOptional = optional || (callee.type === 'MemberExpression' && callee.optional);
    return isOptional && value === undefined ? undefined : this.call(value, object, this.list(args, scope));
  }

  private logical(operator: string, left: unknown, right: () => unknown): unknown {
    if (operator === '??') return left ?? right();
    const isAnd = operator === '&&';
    if (!(left instanceof Node)) return Boolean(left) === isAnd ? right() : left;
    const { result } = this.under(isAnd ? left : this.not(left), right);
    const isTruth = typeof result === 'boolean' || (result instanceof Node && result.kind === 'mask');
    if (isTruth && left.kind === 'mask') return this.graph.apply(isAnd ? 'and' : 'or', [left, toValue(result)]);
    // A minifier writes `if (a) b = c` as `a && (b = c)`, whose value nobody reads.
    if (!(result instanceof Node) && typeof result !== 'number') return left;
    return isAnd ? this.graph.select(left, result, left) : this.graph.select(left, left, result);
  }

  private unary(operator: string, value: unknown): unknown {
    if (operator === 'void') return undefined;
    if (operator === 'typeof') return value instanceof Node ? 'number' : typeof value;
    if (operator === '!') return value instanceof Node ? this.not(value) : !value;
    if (operator === '-') return this.graph.apply('neg', [toValue(value)]);
    if (operator === '+') return toValue(value);
    throw new Unsupported(`the operator ${operator} is not supported.`);
  }

  private expression(node: AnyNode, scope: Scope): unknown {
    const of = (part: AnyNode): unknown => this.evaluate(part, scope);
    switch (node.type) {
      case 'Literal':
        return node.value;
      case 'TemplateLiteral':
        return node.quasis.map((text, k) => `${text.value.cooked}${text.tail ? '' : of(node.expressions[k])}`).join('');
      case 'Identifier': {
        const binding = this.lookUp(node.name, scope);
        return binding
          ? binding.value
          : Object.hasOwn(GLOBALS, node.name)
            ? GLOBALS[node.name]
            : this.freeName(node.name);
      }
      case 'ThisExpression':
        return scope.self;
      case 'ArrayExpression':
        return this.own(this.list(node.elements, scope));
      case 'ObjectExpression': {
        const record: Entries = {};
        for (const part of node.properties) {
          if (part.type === 'SpreadElement') Object.assign(record, of(part.argument));
          else record[this.key(part.key, part.computed, scope)] = of(part.value);
        }
        return this.own(record);
      }
      case 'ArrowFunctionExpression':
      case 'FunctionExpression':
        return this.closure(node, scope);
      case 'MemberExpression':
        return this.member(node, scope).value;
      case 'ChainExpression':
        return of(node.expression);
      case 'CallExpression':
        return this.invoke(node, scope);
      case 'SequenceExpression':
        return node.expressions.map(of).at(-1);
      case 'ConditionalExpression':
        return this.branch(
          of(node.test),
          () => of(node.consequent),
          () => of(node.alternate),
        );
      case 'LogicalExpression':
        return this.logical(node.operator, of(node.left), () => of(node.right));
      case 'BinaryExpression':
        return binary(this.graph, node.operator, of(node.left), of(node.right));
      case 'UnaryExpression':
        return this.unary(node.operator, of(node.argument));
      case 'AssignmentExpression': {
        const operator = node.operator.slice(0, -1);
        const value = operator ? binary(this.graph, operator, of(node.left), of(node.right)) : of(node.right);
        this.bind(node.left, value, scope, false);
        return value;
      }
      case 'UpdateExpression': {
        const before = of(node.argument);
        const after = binary(this.graph, node.operator[0], before, 1);
        this.bind(node.argument, after, scope, false);
        return node.prefix ? after : before;
      }
      default:
        throw new Unsupported(`a ${node.type} is not supported. Use numbers, arrays, records and functions.`);
    }
  }
}
