import { type Kernel, type Node, PARAMETERS, type Variable } from '../ir.ts';
import { prelude } from './c-prelude.ts';
import { type Dialect, kernelBody, OPERATORS } from './text.ts';

function literal(value: number): string {
  if (!Number.isFinite(value)) return Number.isNaN(value) ? 'NAN' : value > 0 ? 'INFINITY' : '-INFINITY';
  return value.toExponential();
}

function expression({ opcode, kind, lanes, detail, args: nodes }: Node, args: string[]): string {
  const [a, b, c] = args;
  const isVector = lanes > 1;
  const spread = (scalar: string): string =>
    isVector ? `(V${lanes}){${Array(lanes).fill(scalar).join(', ')}}` : scalar;
  if (OPERATORS[opcode] && !(isVector && kind === 'mask')) return `${a} ${OPERATORS[opcode]} ${b}`;
  switch (opcode) {
    case 'constant':
      return kind === 'int' ? String(detail[0] | 0) : spread(literal(detail[0]));
    case 'parameter':
      return PARAMETERS[detail[0]];
    case 'half':
      return `${a} >> 1`;
    case 'toReal':
    case 'toInt':
      return a;
    case 'splat':
      return spread(a);
    case 'lane':
      return `${a}[${detail[0]}]`;
    case 'pack':
      return `(V${lanes}){${args.join(', ')}}`;
    case 'shuffle':
      return `shuffle(${lanes}, ${a}, ${b}, ${detail.join(', ')})`;
    case 'part':
      return `part(${a}, ${detail[0]})`;
    case 'any':
      return `any${nodes[0].lanes}(${a})`;
    case 'neg':
      return `-${a}`;
    case 'and':
      return `${a} & ${b}`;
    case 'or':
      return `${a} | ${b}`;
    case 'not':
      return `${isVector ? '~' : '!'}${a}`;
  }
  if (isVector) return `${opcode}${lanes}(${args.join(', ')})`;
  if (opcode === 'min') return `${b} < ${a} ? ${b} : ${a}`;
  if (opcode === 'max') return `${a} < ${b} ? ${b} : ${a}`;
  if (opcode === 'select') return `${a} ? ${b} : ${c}`;
  return `${opcode === 'abs' ? 'fabs' : opcode}(${args.join(', ')})`;
}

function typeOf({ kind, lanes }: Node | Variable): string {
  if (lanes > 1) return `${kind === 'mask' ? 'M' : 'V'}${lanes}`;
  return kind === 'real' ? 'double' : kind === 'int' ? 'int64_t' : 'int32_t';
}

const C: Dialect = {
  type: typeOf,
  expression,
  memory(cell, lanes, terms, offset) {
    const type =
      lanes > 1 ? `Stored${lanes}` : { real: 'double', int: 'int32_t', short: 'uint16_t', byte: 'uint8_t' }[cell];
    return `*(${type} *)(memory + ${terms.join(' + ')} + ${offset})`;
  },
  prefetch: (address, bytes) =>
    Array.from(
      { length: Math.ceil(bytes / 64) },
      (_, line) => `__builtin_prefetch(memory + ${address} + ${64 * line});`,
    ),
  below: (counter, limit) => `${counter} < ${limit}`,
};

/** The flags that the text relies on: memory has no one type, and a compiler may neither fuse nor rewrite what rounds. */
export const C_FLAGS = [
  '-fno-strict-aliasing',
  '-fno-math-errno',
  '-fno-trapping-math',
  '-ffp-contract=off',
  '-fno-tree-vectorize',
  '-fno-builtin-pow',
];

/** C with the vector extensions of GCC and Clang. The k-th kernel is `kernel<k>`, and takes the memory's address first. */
export function emitC(kernels: readonly Kernel[], width: number): string {
  const parameters = PARAMETERS.map((name) => `int64_t ${name}`).join(', ');
  const functions = kernels.map(
    (kernel, k) =>
      `// ${kernel.name}\nEXPORT double kernel${k}(char *memory, ${parameters}) {\n${kernelBody(kernel, C)}}\n`,
  );
  return [prelude(width), ...functions].join('\n');
}

export const countKernels = (source: string): number => source.split('\nEXPORT double kernel').length - 1;
