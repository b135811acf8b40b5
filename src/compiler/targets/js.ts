import { Builder } from '../builder.ts';
import { type Kernel, type KernelFunction, type Node, PARAMETERS, type Value } from '../ir.ts';
import { type Dialect, kernelBody, OPERATORS } from './text.ts';

function expression({ opcode, kind, detail }: Node, [a, b, c]: string[]): string {
  const isInteger = kind === 'int';
  if (opcode === 'mul' && isInteger) return `Math.imul(${a}, ${b})`;
  if (OPERATORS[opcode]) return isInteger ? `(${a} ${OPERATORS[opcode]} ${b}) | 0` : `${a} ${OPERATORS[opcode]} ${b}`;
  switch (opcode) {
    case 'constant':
      return String(detail[0]);
    case 'parameter':
      return PARAMETERS[detail[0]];
    case 'half':
      return `${a} >> 1`;
    case 'toReal':
      return a;
    case 'toInt':
      return `${a} | 0`;
    case 'entry':
      return `array${detail[0]}[${a}]`;
    case 'neg':
      return `-${a}`;
    case 'min':
      return `${b} < ${a} ? ${b} : ${a}`;
    case 'max':
      return `${a} < ${b} ? ${b} : ${a}`;
    case 'and':
      return `${a} && ${b}`;
    case 'or':
      return `${a} || ${b}`;
    case 'not':
      return `!${a}`;
    case 'select':
      return `${a} ? ${b} : ${c}`;
    default:
      return `Math.${opcode}(${b ? `${a}, ${b}` : a})`;
  }
}

const JS: Dialect = {
  type: (_, isConstant) => (isConstant ? 'const' : 'let'),
  expression,
  memory: (cell, _, terms, offset) =>
    `${cell}s[(${terms.join(' + ')} + ${offset}) >>> ${{ real: 3, int: 2, short: 1, byte: 0 }[cell]}]`,
  below: (counter, limit) => `${counter} >>> 0 < ${limit} >>> 0`,
};

/** The body of a function of `memory` that returns the kernels. It holds nothing but numbers and operators. */
export function emitJs(kernels: readonly Kernel[]): string {
  const functions = kernels.map(
    (kernel) => `function ${kernel.name}(${PARAMETERS.join(', ')}) {\n  refresh();\n${kernelBody(kernel, JS)}}`,
  );
  return `let bytes, shorts, ints, reals;
function refresh() {
  const { buffer } = memory;
  if (bytes?.buffer !== buffer) [bytes, shorts, ints, reals] = [Uint8Array, Uint16Array, Int32Array, Float64Array].map((View) => new View(buffer));
}
${functions.join('\n')}
return [${kernels.map(({ name }) => name).join(', ')}];
//# sourceURL=shockmesh-kernels.js`;
}

export function loadJs(source: string, memory: WebAssembly.Memory): KernelFunction[] {
  return new Function('memory', source)(memory) as KernelFunction[];
}

/** One that reads no table has a `source`, from which another thread can make it again. */
export type Evaluator = ((x: number, y: number, t: number, out: Float64Array, z?: number) => void) & {
  source?: string;
};

export function evaluatorFrom(source: string, arrays: readonly Float64Array[] = []): Evaluator {
  const evaluate = new Function(...arrays.map((_, k) => `array${k}`), source)(...arrays) as Evaluator;
  return Object.assign(evaluate, { source: arrays.length === 0 ? source : undefined });
}

/** Compiles values in x, y, t and z into one function that stores them all, with the parts that they share computed once. */
export function compileEvaluator(
  write: (builder: Builder, x: Node, y: Node, t: Node, z: Node) => readonly Value[],
): Evaluator {
  const builder = new Builder();
  const [x, y, t, z] = [0, 1, 2, 3].map((k) => builder.node('parameter', 'real', 1, [], [k]));
  write(builder, x, y, t, z).forEach((value, k) => builder.store(0, k, value));
  const body = kernelBody(builder.finish('values'), {
    ...JS,
    memory: (_cell, _lanes, _terms, at) => `out[${at / 8}]`,
  });
  const source = `return (${PARAMETERS.slice(0, 3).join(', ')}, out, ${PARAMETERS[3]} = 0) => {\n${body}};`;
  return evaluatorFrom(source, builder.arrays);
}
