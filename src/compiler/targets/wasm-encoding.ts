/** The parts of the WebAssembly binary format (core specification 2.0, chapter 5) that kernels use. */

export const I32 = 0x7f;
export const F64 = 0x7c;
export const V128 = 0x7b;
export const MAX_PAGES = 65536;
const PREAMBLE = [0, 0x61, 0x73, 0x6d, 1, 0, 0, 0];

export function unsigned(value: number): number[] {
  return value < 128 ? [value] : [(value & 127) | 128, ...unsigned(value >>> 7)];
}

export function signed(value: number): number[] {
  return value >= -64 && value < 64 ? [value & 127] : [(value & 127) | 128, ...signed(value >> 7)];
}

export function double(value: number): number[] {
  const view = new DataView(new ArrayBuffer(8));
  view.setFloat64(0, value, true);
  return [...new Uint8Array(view.buffer)];
}

const simd = (code: number): number[] => [0xfd, ...unsigned(code)];

/** Each operation as an instruction on i32, on f64 and on f64x2. Masks are i32 or v128. */
export const INSTRUCTIONS: Record<string, { int?: number[]; real?: number[]; vector?: number[] }> = {
  add: { int: [0x6a], real: [0xa0], vector: simd(240) },
  sub: { int: [0x6b], real: [0xa1], vector: simd(241) },
  mul: { int: [0x6c], real: [0xa2], vector: simd(242) },
  div: { real: [0xa3], vector: simd(243) },
  abs: { real: [0x99], vector: simd(236) },
  neg: { real: [0x9a], vector: simd(237) },
  sqrt: { real: [0x9f], vector: simd(239) },
  ceil: { real: [0x9b], vector: simd(116) },
  floor: { real: [0x9c], vector: simd(117) },
  trunc: { real: [0x9d], vector: simd(122) },
  min: { vector: simd(246) },
  max: { vector: simd(247) },
  eq: { int: [0x46], real: [0x61], vector: simd(71) },
  ne: { int: [0x47], real: [0x62], vector: simd(72) },
  lt: { int: [0x48], real: [0x63], vector: simd(73) },
  gt: { int: [0x4a], real: [0x64], vector: simd(74) },
  le: { int: [0x4c], real: [0x65], vector: simd(75) },
  ge: { int: [0x4e], real: [0x66], vector: simd(76) },
  and: { int: [0x71], vector: simd(78) },
  or: { int: [0x72], vector: simd(80) },
  not: { int: [0x45], vector: simd(77) },
  select: { int: [0x1b], real: [0x1b], vector: simd(82) },
  half: { int: [0x41, 1, 0x75] },
  toReal: { int: [0xb7] },
  toInt: { real: [0xab] },
  splat: { real: simd(20) },
};

export const OP = {
  loop: [0x03, 0x40],
  if: [0x04, 0x40],
  else: [0x05],
  end: [0x0b],
  repeatIf: [0x0d, 0],
  call: [0x10],
  get: [0x20],
  set: [0x21],
  i32Const: [0x41],
  f64Const: [0x44],
  belowUnsigned: [0x49],
  v128Const: simd(12),
  anyTrue: simd(83),
  shuffle: simd(13),
  extractLane: simd(33),
  replaceLane: simd(34),
  shiftRight64: simd(205),
  load: { int: [0x28, 2], real: [0x2b, 3], short: [0x2f, 1], byte: [0x2d, 0], vector: [...simd(0), 3] },
  store: { int: [0x36, 2], real: [0x39, 3], short: [0x3b, 1], byte: [0x3a, 0], vector: [...simd(11), 3] },
};

/** Bytes, nested freely so that none is copied before the end. */
type Bytes = number | Uint8Array | readonly Bytes[];

function lengthOf(bytes: Bytes): number {
  if (typeof bytes === 'number') return 1;
  return bytes instanceof Uint8Array ? bytes.length : bytes.reduce<number>((sum, part) => sum + lengthOf(part), 0);
}

function flatten(bytes: Bytes): Uint8Array<ArrayBuffer> {
  const flat = new Uint8Array(lengthOf(bytes));
  const write = (at: number, part: Bytes): number => {
    if (typeof part === 'number') flat[at] = part;
    else if (part instanceof Uint8Array) flat.set(part, at);
    else return part.reduce(write, at);
    return at + lengthOf(part);
  };
  write(0, bytes);
  return flat;
}

const vector = (items: readonly Bytes[]): Bytes => [unsigned(items.length), items];
const sized = (bytes: Bytes): Bytes => [unsigned(lengthOf(bytes)), bytes];
const name = (text: string): Bytes => sized(new TextEncoder().encode(text));
const section = (id: number, items: readonly Bytes[]): Bytes => [id, sized(vector(items))];
const signature = (parameters: number[]): Bytes => [0x60, sized(parameters), 1, F64];

export interface WasmFunction {
  name: string;
  locals: number[];
  code: Uint8Array;
}

/** A module that imports `env.memory` (shared) and functions of `Math`, and exports functions of four i32 to an f64. */
export function encodeModule(
  imports: readonly { name: string; arity: number }[],
  functions: readonly WasmFunction[],
): Uint8Array<ArrayBuffer> {
  const memory = [name('env'), name('memory'), 2, 3, 1, unsigned(MAX_PAGES)];
  const index = (k: number): Bytes => unsigned(imports.length + k);
  const types = [[I32, I32, I32, I32], [F64], [F64, F64]].map(signature);
  const declarations = ({ locals }: WasmFunction): Bytes => [
    unsigned(locals.length),
    new Uint8Array(2 * locals.length).map((_, k) => (k & 1 ? locals[k >> 1] : 1)),
  ];
  const exports = functions.map((_, k) => [name(`kernel${k}`), 0, index(k)]);
  const bodies = functions.map((fn) => sized([declarations(fn), fn.code, OP.end]));
  const names = functions.map((fn, k) => [index(k), name(fn.name)]);
  return flatten([
    PREAMBLE,
    section(1, types),
    section(2, [memory, ...imports.map((fn) => [name('Math'), name(fn.name), 0, fn.arity])]),
    section(3, Array(functions.length).fill(0)),
    section(7, exports),
    section(10, bodies),
    // The name section lets profilers show the kernels by name.
    [0, sized([name('name'), section(1, names)])],
  ]);
}
