import {
  allStatements,
  type Kernel,
  type KernelFunction,
  type Node,
  PARAMETERS,
  schedule,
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

const typeOf = ({ kind, lanes }: Node | Variable): number => (lanes > 1 ? V128 : kind === 'real' ? F64 : I32);
const formOf = ({ kind, lanes }: Node): 'vector' | 'real' | 'int' =>
  lanes > 1 ? 'vector' : kind === 'real' ? 'real' : 'int';
const both = (bytes: number[]): number[] => [...OP.v128Const, ...bytes, ...bytes];
const FRACTION_BITS = both([255, 255, 255, 255, 255, 255, 15, 0]);

/** WebAssembly cannot prefetch, and would keep the loads that find the address. */
function withoutHints(body: readonly Statement[]): Statement[] {
  return body.flatMap((statement): Statement[] => {
    if (statement.type === 'loop') return [{ ...statement, body: withoutHints(statement.body) }];
    if (statement.type === 'if')
      return [{ ...statement, yes: withoutHints(statement.yes), no: withoutHints(statement.no) }];
    return statement.type === 'prefetch' ? [] : [statement];
  });
}

function encodeKernel(kernel: Kernel, imports: readonly string[]): WasmFunction {
  const locals = kernel.variables.map(typeOf);
  const places = new Map<Node, number>();
  const code: number[] = [];
  const emit = (...parts: number[][]): void => {
    for (const part of parts) for (let k = 0; k < part.length; k++) code.push(part[k]);
  };
  const local = (op: number[], index: number): number[] => op.concat(unsigned(PARAMETERS.length + index));
  const get = (node: Node): number[] => local(OP.get, places.get(node)!);
  const { splat, and, or, sub, add, lt, gt, select } = INSTRUCTIONS;

  const compute = (node: Node): number[][] => {
    const { opcode, detail, args } = node;
    const [a, b, c] = args.map(get);
    switch (opcode) {
      case 'constant':
        if (node.kind === 'int') return [OP.i32Const, signed(detail[0] | 0)];
        return node.lanes > 1 ? [both(double(detail[0]))] : [OP.f64Const, double(detail[0])];
      case 'parameter':
        return [OP.get, [detail[0]]];
      case 'read':
        return [local(OP.get, detail[0])];
      case 'load':
        return [a, OP.load[node.lanes > 1 ? 'vector' : node.cell], unsigned(detail[0])];
      case 'lane':
        return [a, OP.extractLane, [detail[0]]];
      case 'pack':
        return [a, splat.real!, b, OP.replaceLane, [1]];
      case 'shuffle':
        return [a, b, OP.shuffle, detail.flatMap((lane) => Array.from({ length: 8 }, (_, byte) => 8 * lane + byte))];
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
        return [b, c, a, select[formOf(node)]!];
      case 'min':
      case 'max':
        if (node.kind === 'int') return [a, b, a, b, (opcode === 'min' ? lt : gt).int!, select.int!];
        // The scalar f64.min and f64.max treat NaN in a way that costs branches.
        if (node.lanes === 1)
          return [a, splat.real!, b, splat.real!, INSTRUCTIONS[opcode].vector!, OP.extractLane, [0]];
    }
    if (imports.includes(opcode)) return [...args.map(get), OP.call, unsigned(imports.indexOf(opcode))];
    return [...args.map(get), INSTRUCTIONS[opcode][formOf(args[0])]!];
  };

  const write = (statement: Statement): void => {
    switch (statement.type) {
      case 'define':
        emit(...compute(statement.node), local(OP.set, locals.length));
        places.set(statement.node, locals.push(typeOf(statement.node)) - 1);
        return;
      case 'assign':
        return emit(get(statement.value), local(OP.set, statement.variable.id));
      case 'store': {
        const { address, value, cell, offset } = statement;
        return emit(get(address), get(value), OP.store[value.lanes > 1 ? 'vector' : cell], unsigned(offset));
      }
      case 'loop': {
        const [counter, setCounter] = [local(OP.get, statement.counter.id), local(OP.set, statement.counter.id)];
        const test = [counter, get(statement.to), OP.belowUnsigned];
        emit(get(statement.from), setCounter, ...test, OP.if, OP.loop);
        statement.body.forEach(write);
        return emit(
          counter,
          OP.i32Const,
          signed(statement.step),
          add.int!,
          setCounter,
          ...test,
          OP.repeatIf,
          OP.end,
          OP.end,
        );
      }
      case 'if':
        emit(get(statement.condition), OP.if);
        statement.yes.forEach(write);
        emit(OP.else);
        statement.no.forEach(write);
        return emit(OP.end);
    }
  };
  schedule(withoutHints(kernel.body)).forEach(write);
  emit(local(OP.get, kernel.result.id));
  return { name: kernel.name, locals, code: new Uint8Array(code) };
}

export function emitWasm(kernels: readonly Kernel[]): Uint8Array<ArrayBuffer> {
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

export function loadWasm(module: WebAssembly.Module, memory: WebAssembly.Memory): KernelFunction[] {
  const imports = { env: { memory }, Math: Math as unknown as WebAssembly.ModuleImports };
  return Object.values(new WebAssembly.Instance(module, imports).exports) as KernelFunction[];
}
