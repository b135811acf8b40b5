import type {
  AnyNode,
  AssignmentExpression,
  CallExpression,
  Function as FunctionNode,
  MemberExpression,
  Pattern,
} from 'acorn';
import { type Callable, callBuiltIn, GLOBALS } from './built-ins.ts';
import { fold, type Formula } from './formula.ts';
import type { Graph } from './graph.ts';
import { Node, type Value } from './ir.ts';
import { refusal, type Source, sourceOf } from './source.ts';
import { binary, choose, known, merge, toValue, Unsupported } from './symbolic.ts';

type Entries = Record<PropertyKey, unknown>;
type Exit = 'return' | 'break' | 'continue' | undefined;

/** `guard` is the run-time condition under which the name was declared. */
interface Binding {
  value: unknown;
  guard: Value;
}

interface Scope {
  names: Map<string, Binding>;
  /** The names of the whole function, where `var` puts its own. */
  hoisted: Map<string, Binding>;
  outer?: Scope;
  self: unknown;
  /** The function whose text this is. */
  method: unknown;
  source: Source;
  /** Each `return` met so far in this call, with its guard. */
  returns: [Value, unknown][];
}

const MUTATORS = new Set(['push', 'pop', 'shift', 'unshift', 'splice', 'reverse', 'fill', 'sort', 'copyWithin']);
/** Methods whose result is an entry or the callback's, not a new array. */
const PICKERS = new Set(['at', 'find', 'findLast', 'pop', 'shift', 'reduce', 'reduceRight']);
/** Stands for the rest of a chain after a `?.` that met nothing. */
const SKIPPED = Symbol('skipped');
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
    if (source) return this.enter(source.tree, { self, method: callee, source }, args);
    const { name } = callee;
    if (MUTATORS.has(name) && this.made.get(self as object) !== this.guard) {
      throw new Unsupported(
        `${name} changes an array made elsewhere, or before a run-time condition. Build a new array instead.`,
      );
    }
    if (Array.isArray(self) && (name === 'every' || name === 'some')) {
      const test = (entry: unknown, k: number): unknown => this.truth(this.call(args[0], args[1], [entry, k, self]));
      const operator = name === 'every' ? '&&' : '||';
      return self.reduce((holds, entry, k) => this.logical(operator, holds, () => test(entry, k)), name === 'every');
    }
    const callbacks = args.map((arg) =>
      typeof arg === 'function' ? this.closure((owner, values) => this.call(arg, owner, values)) : arg,
    );
    const result = callBuiltIn(this.graph, callee as Callable, self, callbacks);
    return Array.isArray(result) && !PICKERS.has(name) ? this.own(result) : result;
  }

  private truth(value: unknown): unknown {
    return value instanceof Node ? this.graph.as(value, 'mask', value.lanes) : Boolean(value);
  }

  private own<T extends object>(value: T): T {
    if (!this.made.has(value)) this.made.set(value, this.guard);
    return value;
  }

  private enter(
    tree: FunctionNode,
    owner: Pick<Scope, 'outer' | 'self' | 'method' | 'source'>,
    args: unknown[],
  ): unknown {
    if (++this.depth > MAX_DEPTH) throw new Unsupported('its calls nest without end. Use a loop of fixed length.');
    const names = new Map<string, Binding>();
    const scope: Scope = { ...owner, names, hoisted: names, returns: [] };
    const guard = this.guard;
    return this.placed(tree, scope, () => {
      if (tree.async || tree.generator) throw new Unsupported('it is async or a generator. Use a plain function.');
      this.bindAll(tree.params, args, scope, true);
      if (tree.body.type !== 'BlockStatement') scope.returns.push([guard, this.evaluate(tree.body, scope)]);
      else if (!this.execute(tree.body, scope)) scope.returns.push([guard, undefined]);
      this.guard = guard;
      this.depth--;
      const last = scope.returns.pop()![1];
      return scope.returns.reduceRight((rest, [when, value]) => choose(this.graph, when, value, rest), last);
    });
  }

  private closure(work: (self: unknown, args: unknown[]) => unknown): Callable {
    const closure: Callable = function (...args) {
      return work(this, args);
    };
    this.closures.add(closure);
    return closure;
  }

  private innerFunction(tree: FunctionNode, scope: Scope): Callable {
    const isArrow = tree.type === 'ArrowFunctionExpression';
    return this.closure((self, args) =>
      this.enter(tree, { ...scope, outer: scope, self: isArrow ? scope.self : self }, args),
    );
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
    return choose(this.graph, test, this.under(test, yes).result, this.under(this.not(test), no).result);
  }

  private placed<T>(node: { start: number }, scope: Scope, work: () => T): T {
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
      if (node.type === 'FunctionDeclaration') this.bind(node.id!, this.innerFunction(node, scope), scope, true);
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
        for (const { id, init } of node.declarations) {
          const isHoisted = node.kind === 'var' && id.type === 'Identifier';
          if (isHoisted && !scope.hoisted.has(id.name))
            scope.hoisted.set(id.name, { value: undefined, guard: this.guard });
          if (init || !isHoisted) this.bind(id, init ? this.evaluate(init, scope) : undefined, scope, !isHoisted);
        }
        return undefined;
      case 'ExpressionStatement':
        return this.perform(node.expression, scope);
      case 'ReturnStatement':
        scope.returns.push([this.guard, node.argument ? this.evaluate(node.argument, scope) : undefined]);
        return 'return';
      case 'IfStatement':
        return this.conditional(this.evaluate(node.test, scope), node.consequent, node.alternate, scope);
      case 'SwitchStatement': {
        const value = known(this.evaluate(node.discriminant, scope), 'a switch');
        const match = node.cases.findIndex(({ test }) => test && known(this.evaluate(test, scope), 'a case') === value);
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

  /** Evaluates an expression whose value nobody reads. Minifiers turn `if` statements into these. */
  private perform(node: AnyNode, scope: Scope): undefined {
    const doing = (part: AnyNode) => (): undefined => this.perform(part, scope);
    const nothing = (): undefined => undefined;
    if (node.type === 'SequenceExpression') for (const part of node.expressions) this.perform(part, scope);
    else if (node.type === 'ConditionalExpression')
      this.branch(this.evaluate(node.test, scope), doing(node.consequent), doing(node.alternate));
    else if (node.type === 'LogicalExpression' && node.operator !== '??') {
      const [yes, no] = node.operator === '&&' ? [doing(node.right), nothing] : [nothing, doing(node.right)];
      this.branch(this.evaluate(node.left, scope), yes, no);
    } else this.evaluate(node, scope);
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
    if (init) void (init.type === 'VariableDeclaration' ? this.execute(init, scope) : this.perform(init, scope));
    for (let turn = scope, count = 0; !test || known(this.evaluate(test, turn), "a loop's length"); count++) {
      if (count > MAX_TURNS) throw new Unsupported(`a loop takes more than ${MAX_TURNS} turns. Shorten it.`);
      yield turn;
      // Each turn has its own copy of what the loop declares, under whatever guard an early return has left.
      const names = [...turn.names].map(([name, { value }]) => [name, { value, guard: this.guard }] as const);
      turn = { ...turn, names: new Map(names) };
      if (update) this.perform(update, turn);
    }
  }

  private conditional(test: unknown, yes: AnyNode, no: AnyNode | null | undefined, scope: Scope): Exit {
    const otherwise = (): Exit => (no ? this.execute(no, scope) : undefined);
    if (!(test instanceof Node)) return test ? this.execute(yes, scope) : otherwise();
    const returns = scope.returns.length;
    const arms = [this.under(test, () => this.execute(yes, scope)), this.under(this.not(test), otherwise)];
    if (arms.some(({ result }) => result === 'break' || result === 'continue')) known(test, 'a break or continue');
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

  /** A name or an entry that can be assigned to. What finds it is evaluated once. */
  private reference(target: AnyNode, scope: Scope): { get(): unknown; set(value: unknown): unknown } {
    const to = (holder: Entries, key: PropertyKey, birth: Value): ReturnType<Interpreter['reference']> => ({
      get: () => holder[key],
      set: (value) => {
        holder[key] = birth === this.guard ? value : merge(this.graph, this.guard, value, holder[key]);
        return value;
      },
    });
    if (target.type === 'Identifier') {
      const binding = this.lookUp(target.name, scope) ?? this.freeName(target.name);
      return to(binding as unknown as Entries, 'value', binding.guard);
    }
    if (target.type !== 'MemberExpression') throw new Unsupported(`a ${target.type} cannot be assigned to.`);
    const object = this.evaluate(target.object, scope) as Entries;
    const birth = this.made.get(object);
    if (birth === undefined) throw new Unsupported('it changes an object made elsewhere. Change a copy instead.');
    return to(object, this.key(target.property, target.computed, scope), birth);
  }

  private assign({ operator, left, right }: AssignmentExpression, scope: Scope): unknown {
    if (left.type === 'ArrayPattern' || left.type === 'ObjectPattern') {
      const value = this.evaluate(right, scope);
      this.bind(left, value, scope, false);
      return value;
    }
    const { get, set } = this.reference(left, scope);
    const [inside, before] = [operator.slice(0, -1), get()];
    if (['&&', '||', '??'].includes(inside))
      return this.logical(inside, before, () => set(this.evaluate(right, scope)));
    const value = this.evaluate(right, scope);
    return set(inside ? binary(this.graph, inside, before, value) : value);
  }

  private bind(target: AnyNode, value: unknown, scope: Scope, isNew: boolean): void {
    if (isNew && target.type === 'Identifier') return void scope.names.set(target.name, { value, guard: this.guard });
    switch (target.type) {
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
        this.reference(target, scope).set(value);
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
    return known(this.evaluate(node, scope), 'an index') as PropertyKey;
  }

  private entry(object: unknown, key: PropertyKey): unknown {
    if (object !== undefined && object !== null && !(object instanceof Node)) return (object as Entries)[key];
    throw new Unsupported(`it reads "${String(key)}" of ${object instanceof Node ? 'a number' : object}.`);
  }

  /** The prototype above the one that holds the method at hand. */
  private parentOf({ self, method }: Scope): unknown {
    for (let home = self as object | null; home; home = Object.getPrototypeOf(home) as object | null) {
      const members = Object.values(Object.getOwnPropertyDescriptors(home));
      if (members.some(({ value }) => value === method)) return Object.getPrototypeOf(home);
    }
    return undefined;
  }

  private member(node: MemberExpression, scope: Scope): { object: unknown; value: unknown } {
    const isSuper = node.object.type === 'Super';
    const object = isSuper ? this.parentOf(scope) : this.evaluate(node.object, scope);
    if (object === SKIPPED || (node.optional && (object ?? undefined) === undefined)) return { object, value: SKIPPED };
    const value = this.entry(object, this.key(node.property, node.computed, scope));
    return { object: isSuper ? scope.self : object, value };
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
    const isSkipped = value === SKIPPED || (optional && (value ?? undefined) === undefined);
    return isSkipped ? SKIPPED : this.call(value, object, this.list(args, scope));
  }

  private logical(operator: string, left: unknown, right: () => unknown): unknown {
    if (operator === '??') return left ?? right();
    const isAnd = operator === '&&';
    if (!(left instanceof Node)) return Boolean(left) === isAnd ? right() : left;
    const { result } = this.under(isAnd ? left : this.not(left), right);
    const isTruth = typeof result === 'boolean' || (result instanceof Node && result.kind === 'mask');
    if (isTruth && left.kind === 'mask') return this.graph.apply(isAnd ? 'and' : 'or', [left, toValue(result)]);
    return isAnd ? choose(this.graph, left, result, left) : choose(this.graph, left, left, result);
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
          else if (part.kind !== 'init') throw new Unsupported('getters and setters are not supported. Use a method.');
          else record[this.key(part.key, part.computed, scope)] = of(part.value);
        }
        return this.own(record);
      }
      case 'ArrowFunctionExpression':
      case 'FunctionExpression':
        return this.innerFunction(node, scope);
      case 'MemberExpression':
        return this.member(node, scope).value;
      case 'ChainExpression': {
        const value = of(node.expression);
        return value === SKIPPED ? undefined : value;
      }
      case 'NewExpression':
        if (node.callee.type === 'Identifier' && node.callee.name === 'Array')
          return this.call(Array, undefined, this.list(node.arguments, scope));
        throw new Unsupported('new is not supported. Use plain arrays and records.');
      case 'CallExpression':
        return this.invoke(node, scope);
      case 'SequenceExpression':
        for (const part of node.expressions.slice(0, -1)) this.perform(part, scope);
        return of(node.expressions.at(-1)!);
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
      case 'AssignmentExpression':
        return this.assign(node, scope);
      case 'UpdateExpression': {
        const { get, set } = this.reference(node.argument, scope);
        const before = get();
        const after = set(binary(this.graph, node.operator[0], before, 1));
        return node.prefix ? after : before;
      }
      default:
        throw new Unsupported(`a ${node.type} is not supported. Use numbers, arrays, records and functions.`);
    }
  }
}
