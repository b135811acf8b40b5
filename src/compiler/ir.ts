import { InputError } from '../errors.ts';
import type { Operation } from './operations.ts';

/** A double, an integer or a truth value. An integer holds an address too: it has 64 bits in C, and elsewhere 32. Doubles and truth values may have several lanes. */
export type Kind = 'real' | 'int' | 'mask';

/** How a value lies in memory. `short` and `byte` have no sign, and are read and written as integers. */
export type Cell = 'real' | 'int' | 'short' | 'byte';

export type Opcode =
  | Operation
  | 'constant' // detail: the value
  | 'parameter' // detail: its place in PARAMETERS
  | 'read' // detail: the variable's number
  | 'load' // args: the address; detail: a byte offset
  | 'splat'
  | 'lane' // detail: which
  | 'pack'
  | 'shuffle' // detail: lanes of the two arguments laid end to end
  | 'join' // two vectors laid end to end
  | 'part' // detail: which half of a vector
  | 'any' // of the lanes of a mask
  | 'fma' // a b + c, rounded once
  | 'exponent' // floor(log2 |x|)
  | 'mantissa' // |x| / 2^exponent
  | 'half' // of an integer, rounded down
  | 'entry' // args: a whole index; detail: the place of the array in the graph's `arrays`
  | 'toInt'
  | 'toReal';

/** One value, assigned once. `load` and `read` nodes are pinned to a place in the code; all others are pure. */
export class Node {
  readonly id: number;
  readonly opcode: Opcode;
  readonly kind: Kind;
  readonly lanes: number;
  readonly args: readonly Node[];
  readonly detail: readonly number[];
  cell: Cell = 'real';

  constructor(id: number, opcode: Opcode, kind: Kind, lanes: number, args: readonly Node[], detail: readonly number[]) {
    this.id = id;
    this.opcode = opcode;
    this.kind = kind;
    this.lanes = lanes;
    this.args = args;
    this.detail = detail;
  }

  valueOf(): never {
    throw new InputError('a value that is known only at run time went into a function that cannot be compiled');
  }
}

export type Value = Node | number;

export interface Variable {
  readonly id: number;
  readonly kind: Kind;
  readonly lanes: number;
}

export type Statement =
  | { type: 'define'; node: Node }
  | { type: 'assign'; variable: Variable; value: Node }
  | { type: 'store'; cell: Cell; address: Node; offset: number; value: Node }
  | { type: 'prefetch'; address: Node; bytes: number }
  | { type: 'loop'; counter: Variable; from: Node; to: Node; step: number; body: Statement[] }
  | { type: 'if'; condition: Node; yes: Statement[]; no: Statement[] };

/** Every kernel works on the items from `begin` to `end`, of `list` if that is not 0, and returns one double. */
export const PARAMETERS = ['begin', 'end', 'list', 'scratch'] as const;

/** A finished kernel: each node is defined before its first use, and none is left unused. */
export interface Kernel {
  name: string;
  variables: readonly Variable[];
  body: Statement[];
  result: Variable;
}

export type KernelFunction = (begin: number, end: number, list: number, scratch: number) => number;

function operands(statement: Statement): Node[] {
  switch (statement.type) {
    case 'define':
      return [];
    case 'assign':
      return [statement.value];
    case 'store':
      return [statement.address, statement.value];
    case 'prefetch':
      return [statement.address];
    case 'loop':
      return [statement.from, statement.to];
    case 'if':
      return [statement.condition];
  }
}

export function allStatements(body: readonly Statement[], found: Statement[] = []): Statement[] {
  for (const statement of body) {
    found.push(statement);
    if (statement.type === 'loop') allStatements(statement.body, found);
    if (statement.type === 'if') allStatements(statement.no, allStatements(statement.yes, found));
  }
  return found;
}

/** Drops the dead nodes, and defines each pure one just before the first statement in its scope that needs it. */
export function schedule(body: readonly Statement[]): Statement[] {
  const live = new Set<Node>();
  for (const statement of allStatements(body)) for (const node of operands(statement)) live.add(node);
  for (const node of live) for (const arg of node.args) live.add(arg);

  const defined = new Set<Node>();
  const place = (block: readonly Statement[]): Statement[] => {
    const placed: Statement[] = [];
    const define = (node: Node): void => {
      if (defined.has(node)) return;
      node.args.forEach(define);
      defined.add(node);
      placed.push({ type: 'define', node });
    };
    for (const statement of block) {
      operands(statement).forEach(define);
      if (statement.type === 'loop') placed.push({ ...statement, body: place(statement.body) });
      else if (statement.type === 'if')
        placed.push({ ...statement, yes: place(statement.yes), no: place(statement.no) });
      else if (statement.type !== 'define') placed.push(statement);
      else if (live.has(statement.node)) define(statement.node);
    }
    for (const statement of placed) if (statement.type === 'define') defined.delete(statement.node);
    return placed;
  };
  return place(body);
}
