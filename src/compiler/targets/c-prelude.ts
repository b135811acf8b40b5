// What the C of the kernels builds on. Vn is a vector of n doubles, Mn a mask for it, and an operation ends in its n.
// Only the type in memory is unaligned: GCC copies a running sum in each round of a loop if its type is not that of the intrinsics.

const HEAD = `#include <math.h>
#include <stdint.h>
#ifdef _WIN32
#define EXPORT __declspec(dllexport)
#else
#define EXPORT
#endif
#ifdef __clang__
#define shuffle(n, a, b, ...) __builtin_shufflevector(a, b, __VA_ARGS__)
#else
#define shuffle(n, a, b, ...) __builtin_shuffle(a, b, (I##n){__VA_ARGS__})
#endif`;

const COMPARISONS = {
  lt: ['<', 'LT_OQ'],
  le: ['<=', 'LE_OQ'],
  gt: ['>', 'GT_OQ'],
  ge: ['>=', 'GE_OQ'],
  eq: ['==', 'EQ_OQ'],
  ne: ['!=', 'NEQ_UQ'],
};

/** Macros, by their heads. `#` stands for the lanes. */
type Macros = Record<string, string>;

const comparisons = (write: (operator: string, predicate: string) => string): Macros =>
  Object.fromEntries(
    Object.entries(COMPARISONS).map(([name, [operator, predicate]]) => [`${name}#(a, b)`, write(operator, predicate)]),
  );

const perLane = (value: string): string => `({ V# r; for (int k = 0; k < #; k++) r[k] = ${value}; r; })`;

const ON_BITS: Macros = {
  'abs#(a)': '(V#)((I#)(a) & INT64_MAX)',
  'mantissa#(a)': '(V#)(((I#)(a) & 0xfffffffffffff) | 0x3ff0000000000000)',
  'exponent#(a)': '((V#)(((U#)(a) >> 52) | 0x4330000000000000) - 4503599627371519.0)',
};

const PORTABLE: Macros = {
  ...comparisons((operator) => `(M#)(a ${operator} b)`),
  'select#(m, a, b)': '(V#)(((m) & (I#)a) | (~(m) & (I#)b))',
  'min#(a, b)': 'select#((M#)(b < a), b, a)',
  'max#(a, b)': 'select#((M#)(a < b), b, a)',
  'any#(m)': '((m[0] | m[1]) != 0)',
  'fma#(a, b, c)': perLane('fma(a[k], b[k], c[k])'),
  ...Object.fromEntries(['sqrt', 'floor', 'ceil', 'trunc'].map((name) => [`${name}#(a)`, perLane(`${name}(a[k])`)])),
};

const intrinsics = (prefix: string, round: string): Macros => ({
  'min#(a, b)': `${prefix}_min_pd(b, a)`,
  'max#(a, b)': `${prefix}_max_pd(b, a)`,
  'sqrt#(a)': `${prefix}_sqrt_pd(a)`,
  'fma#(a, b, c)': `${prefix}_fmadd_pd(a, b, c)`,
  'floor#(a)': `${prefix}_${round}_pd(a, _MM_FROUND_TO_NEG_INF)`,
  'ceil#(a)': `${prefix}_${round}_pd(a, _MM_FROUND_TO_POS_INF)`,
  'trunc#(a)': `${prefix}_${round}_pd(a, _MM_FROUND_TO_ZERO)`,
});

const AVX: Macros = {
  ...intrinsics('_mm256', 'round'),
  ...comparisons((operator) => `(M#)(a ${operator} b)`),
  'select#(m, a, b)': '_mm256_blendv_pd(b, a, (V#)m)',
  'any#(m)': '(_mm256_movemask_pd((V#)m) != 0)',
};

const AVX_512: Macros = {
  ...intrinsics('_mm512', 'roundscale'),
  ...comparisons((_, predicate) => `_mm512_cmp_pd_mask(a, b, _CMP_${predicate})`),
  'select#(m, a, b)': '_mm512_mask_blend_pd(m, b, a)',
  'any#(m)': '(m != 0)',
  'join#(a, b)': '_mm512_insertf64x4(_mm512_castpd256_pd512(a), b, 1)',
  'part(a, k)': '(k ? _mm512_extractf64x4_pd(a, 1) : _mm512_castpd512_pd256(a))',
};

function vectorsOf(lanes: number): string[] {
  const vector = (type: string, name: string, more = ''): string =>
    `typedef ${type} ${name}# __attribute__((vector_size(${8 * lanes})${more}));`;
  const macros = { ...ON_BITS, ...(lanes === 8 ? AVX_512 : lanes === 4 ? AVX : PORTABLE) };
  const withLanes = (text: string): string => text.replaceAll('#', `${lanes}`);
  return [
    ...[
      vector('double', 'V'),
      vector('double', 'Stored', ', aligned(8)'),
      vector('int64_t', 'I'),
      vector('uint64_t', 'U'),
      `typedef ${lanes === 8 ? '__mmask8' : 'I#'} M#;`,
    ].map(withLanes),
    ...Object.entries(macros).map(([head, body]) => `#define ${withLanes(`${head} ${body}`)}`),
  ];
}

/** More than 2 lanes are those of AVX. */
export function prelude(width: number): string {
  const vectors = (width === 8 ? [4, 8] : [width]).flatMap(vectorsOf);
  return [HEAD, ...(width > 2 ? ['#include <immintrin.h>'] : []), ...vectors, ''].join('\n');
}
