import { InputError } from '../../errors.ts';
import {
  allStatements,
  type Kernel,
  type KernelFunction,
  Node,
  PARAMETERS,
  type Statement,
  type Variable,
} from '../ir.ts';
import { LIBRARY } from '../operations.ts';
import {
  double,
  encodeModule,
  F64,
  I32,
  INSTRUCTIONS,
  OP,
  signed,
  unsigned,
  V128,
  type WasmFunction,
} from './wasm-encoding.ts';

export const WASM_WIDTH = 2;
/** What every engine allows one function. */
const MAX_LOCALS = 50_000;

const typeOf = ({ kind, lanes }: Node | Variable): number => (lanes > 1 ? V128 : kind === 'real' ? F64 : I32);
const formOf = ({ kind, lanes }: Node): 'vector' | 'real' | 'int' =>
  lanes > 1 ? 'vector' : kind === 'real' ? 'real' : 'int';
/** The kernel's variables follow its parameters, and then come its nodes. */
const localNumber = (index: number): number[] => unsigned(PARAMETERS.length + index);
const both = (bytes: number[]): number[] => [...OP.v128Const, ...bytes, ...bytes];
const FRACTION_BITS = both([255, 255, 255, 255, 255, 255, 15, 0]);

/** Instructions, or a node for the instruction that gets its value. */
type Part = readonly number[] | Node;

/** What leaves a node's value on the stack. */
function compute(node: Node, imports: readonly string[]): Part[] {
  const { splat, and, or, sub, lt, gt, select } = INSTRUCTIONS;
  const { opcode, detail, args } = node;
  const a = args[0],
    b = args[1];
  switch (opcode) {
    case 'constant':
      if (node.kind === 'int') return [OP.i32Const, signed(detail[0] | 0)];
      return node.lanes > 1 ? [both(double(detail[0]))] : [OP.f64Const, double(detail[0])];
    case 'parameter':
      return [OP.get, [detail[0]]];
    case 'read':
      return [OP.get, localNumber(detail[0])];
    case 'load':
      return [a, OP.load[node.lanes > 1 ? 'vector' : node.cell], unsigned(detail[0])];
    case 'lane':
      return [a, OP.extractLane, [detail[0]]];
    case 'pack':
      return [a, splat.real!, b, OP.replaceLane, [1]];
    case 'shuffle':
      return [a, b, OP.shuffle, detail.flatMap((lane) => Array.from({ length: 8 }, (_, byte) => 8 * lane + byte))];
    case 'any':
      return [a, OP.anyTrue];
    case 'mantissa':
      return [a, FRACTION_BITS, and.vector!, both(double(1)), or.vector!];
    case 'exponent':
      // The exponent's bits become the low bits of 2^52.
      return [
        a,
        OP.i32Const,
        [52],
        OP.shiftRight64,
        both(double(2 ** 52)),
        or.vector!,
        both(double(2 ** 52 + 1023)),
        sub.vector!,
      ];
    case 'select':
      return [b, args[2], a, select[formOf(node)]!];
    case 'min':
    case 'max':
      if (node.kind === 'int') return [a, b, a, b, (opcode === 'min' ? lt : gt).int!, select.int!];
      // The scalar f64.min and f64.max treat NaN in a way that costs branches.
      if (node.lanes === 1) return [a, splat.real!, b, splat.real!, INSTRUCTIONS[opcode].vector!, OP.extractLane, [0]];
  }
  if (imports.includes(opcode)) return [...args, OP.call, unsigned(imports.indexOf(opcode))];
  return [...args, INSTRUCTIONS[opcode][formOf(args[0])]!];
}

function encodeKernel(kernel: Kernel, imports: readonly string[]): WasmFunction {
  const locals = kernel.variables.map(typeOf);
  const numbers = new Map<Node, number[]>();
  const code: number[] = [];
  const emit = (...parts: Part[]): void => {
    for (let k = 0; k < parts.length; k++) {
      const part = parts[k];
      if (part instanceof Node) code.push(OP.get[0]);
      const bytes = part instanceof Node ? numbers.get(part)! : part;
      for (let j = 0; j < bytes.length; j++) code.push(bytes[j]);
    }
  };
  const write = (statement: Statement): void => {
    switch (statement.type) {
      case 'define': {
        const local = localNumber(locals.push(typeOf(statement.node)) - 1);
        emit(...compute(statement.node, imports));
        emit(OP.set, local);
        return void numbers.set(statement.node, local);
      }
      case 'assign':
        return emit(statement.value, OP.set, localNumber(statement.variable.id));
      case 'store': {
        const { address, value, cell, offset } = statement;
        return emit(address, value, OP.store[value.lanes > 1 ? 'vector' : cell], unsigned(offset));
      }
      case 'loop': {
        const counter = localNumber(statement.counter.id);
        const test = [OP.get, counter, statement.to, OP.belowUnsigned];
        emit(statement.from, OP.set, counter, ...test, OP.if, OP.loop);
        statement.body.forEach(write);
        emit(OP.get, counter, OP.i32Const, signed(statement.step), INSTRUCTIONS.add.int!, OP.set, counter);
        return emit(...test, OP.repeatIf, OP.end, OP.end);
      }
      case 'if':
        emit(statement.condition, OP.if);
        statement.yes.forEach(write);
        emit(OP.else);
        statement.no.forEach(write);
        return emit(OP.end);
    }
  };
  kernel.body.forEach(write);
  emit(OP.get, localNumber(kernel.result.id));
  return { name: kernel.name, locals, code: new Uint8Array(code) };
}

export function emitWasm(kernels: readonly Kernel[]): Uint8Array<ArrayBuffer> {
  refuseLarge(kernels);
  const arity = new Map<string, number>();
  for (const statement of allStatements(kernels.flatMap(({ body }) => body))) {
    if (statement.type === 'define') arity.set(statement.node.opcode, statement.node.args.length);
  }
  const imports = LIBRARY.filter((name) => arity.has(name));
  return encodeModule(
    imports.map((name) => ({ name, arity: arity.get(name)! })),
    kernels.map((kernel) => encodeKernel(kernel, imports)),
  );
}

function refuseLarge(kernels: readonly Kernel[]): void {
  const sizeOf = ({ body }: Kernel): number => allStatements(body).filter(({ type }) => type === 'define').length;
  const large = kernels.find((kernel) => sizeOf(kernel) + kernel.variables.length + PARAMETERS.length > MAX_LOCALS);
  if (!large) return;
  throw new InputError(
    `The equations and formulas of this case give a kernel (${large.name}) of ${sizeOf(large)} operations, and WebAssembly ` +
      `allows ${MAX_LOCALS}. Shorten their loops, lower the order, or use --backend native or js.`,
  );
}

export function loadWasm(module: WebAssembly.Module, memory: WebAssembly.Memory): KernelFunction[] {
  const imports = { env: { memory }, Math: Math as unknown as WebAssembly.ModuleImports };
  return Object.values(new WebAssembly.Instance(module, imports).exports) as KernelFunction[];
}
