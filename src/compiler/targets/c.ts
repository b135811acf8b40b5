import { type Kernel, type Node, PARAMETERS, type Variable } from '../ir.ts';
import { type Dialect, kernelBody, OPERATORS } from './text.ts';

function prelude(width: number): string {
  const perLane = (name: string, parameters: string, value: string): string =>
    `static inline V ${name}(${parameters}) { V r; for (int k = 0; k < ${width}; k++) r[k] = ${value}; return r; }`;
  const builtin = width === 4 ? '256' : '';
  return `#include <math.h>
#include <stdint.h>
#ifdef _WIN32
#define EXPORT __declspec(dllexport)
#else
#define EXPORT
#endif
typedef double V __attribute__((vector_size(${8 * width}), aligned(8)));
typedef int64_t M __attribute__((vector_size(${8 * width})));
typedef uint64_t U __attribute__((vector_size(${8 * width})));
#if defined(__${width === 4 ? 'AVX' : 'SSE4_1'}__)
#define vmin(a, b) __builtin_ia32_minpd${builtin}(b, a)
#define vmax(a, b) __builtin_ia32_maxpd${builtin}(b, a)
#define vselect(m, a, b) __builtin_ia32_blendvpd${builtin}(b, a, (V)(m))
#else
#define vselect(m, a, b) (V)(((m) & (M)(a)) | (~(m) & (M)(b)))
#define vmin(a, b) vselect((M)((b) < (a)), b, a)
#define vmax(a, b) vselect((M)((a) < (b)), b, a)
#endif
#if defined(__AVX__) && !defined(__clang__)
#define vsqrt __builtin_ia32_sqrtpd${builtin}
#else
${perLane('vsqrt', 'V a', 'sqrt(a[k])')}
#endif
#ifdef __clang__
#define vshuffle __builtin_shufflevector
#else
#define vshuffle(a, b, ...) __builtin_shuffle(a, b, (M){__VA_ARGS__})
#endif
${['floor', 'ceil', 'trunc'].map((name) => perLane(`v${name}`, 'V a', `${name}(a[k])`)).join('\n')}
#define vabs(a) (V)((M)(a) & INT64_MAX)
#define vmantissa(a) (V)(((M)(a) & 0xfffffffffffff) | 0x3ff0000000000000)
#define vexponent(a) ((V)(((U)(a) >> 52) | 0x4330000000000000) - 4503599627371519.0)
`;
}

function literal(value: number): string {
  if (!Number.isFinite(value)) return Number.isNaN(value) ? 'NAN' : value > 0 ? 'INFINITY' : '-INFINITY';
  return value.toExponential();
}

function expression({ opcode, kind, lanes, detail }: Node, args: string[]): string {
  const [a, b, c] = args;
  const isVector = lanes > 1;
  const spread = (scalar: string): string => (isVector ? `(V){${Array(lanes).fill(scalar).join(', ')}}` : scalar);
  if (OPERATORS[opcode]) return `${isVector && kind === 'mask' ? '(M)' : ''}(${a} ${OPERATORS[opcode]} ${b})`;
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
      return `(V){${args.join(', ')}}`;
    case 'shuffle':
      return `vshuffle(${a}, ${b}, ${detail.join(', ')})`;
    case 'neg':
      return `-${a}`;
    case 'and':
      return `${a} & ${b}`;
    case 'or':
      return `${a} | ${b}`;
    case 'not':
      return `${isVector ? '~' : '!'}${a}`;
  }
  if (isVector) return `v${opcode}(${args.join(', ')})`;
  if (opcode === 'min') return `${b} < ${a} ? ${b} : ${a}`;
  if (opcode === 'max') return `${a} < ${b} ? ${b} : ${a}`;
  if (opcode === 'select') return `${a} ? ${b} : ${c}`;
  return `${opcode === 'abs' ? 'fabs' : opcode}(${args.join(', ')})`;
}

function typeOf({ kind, lanes }: Node | Variable): string {
  if (lanes > 1) return kind === 'mask' ? 'M' : 'V';
  return kind === 'real' ? 'double' : kind === 'int' ? 'int64_t' : 'int32_t';
}

const C: Dialect = {
  type: typeOf,
  expression,
  memory(cell, lanes, terms, offset) {
    const type = lanes > 1 ? 'V' : { real: 'double', int: 'int32_t', byte: 'uint8_t' }[cell];
    return `*(${type} *)(memory + ${terms.join(' + ')} + ${offset})`;
  },
  prefetch: (address, bytes) =>
    Array.from(
      { length: Math.ceil(bytes / 64) },
      (_, line) => `__builtin_prefetch(memory + ${address} + ${64 * line});`,
    ),
  below: (counter, limit) => `${counter} < ${limit}`,
};

/** The flags that the text relies on: memory has no one type. */
export const C_FLAGS = ['-O2', '-fno-strict-aliasing', '-fno-math-errno', '-ffp-contract=fast'];

/** C with the vector extensions of GCC and Clang. The k-th kernel is `kernel<k>`, and takes the memory's address first. */
export function emitC(kernels: readonly Kernel[], width: number): string {
  const parameters = PARAMETERS.map((name) => `int64_t ${name}`).join(', ');
  const functions = kernels.map(
    (kernel, k) =>
      `// ${kernel.name}\nEXPORT double kernel${k}(char *memory, ${parameters}) {\n${kernelBody(kernel, C)}}\n`,
  );
  return [prelude(width), ...functions].join('\n');
}
