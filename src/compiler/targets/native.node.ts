import { existsSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { cpus } from 'node:os';
import { join } from 'node:path';
import type { Processor } from '../builder.ts';
import type { KernelFunction } from '../ir.ts';
import type { NativeToolchain } from '../program.ts';
import { C_FLAGS } from './c.ts';
import {
  buildLibrary,
  cached,
  cacheFolder,
  digest,
  findProgram,
  loadKoffi,
  type Recipe,
  runCompiler,
} from './cache.node.ts';

const TUNING = process.arch === 'x64' ? '-march=native' : '-mcpu=native';
/** Its tunings for AMD's processors spill wide vectors, and its higher levels only take longer to compile. */
const GCC_FLAGS = ['-O1', ...(process.arch === 'x64' ? ['-mtune=generic'] : [])];
/** On Windows GCC spills AVX registers with aligned moves to a stack that it cannot align (GCC bug 54412). */
const UNALIGNED_SPILLS = '-Wa,-muse-unaligned-vector-move';

/** How to build a library with the compiler that predefines these macros. */
function recipeFor(macros: string, tuning: string[]): Recipe & { processor: Processor } {
  const has = (name: string): boolean => macros.includes(` ${name} `);
  const [isClang, isWindows, hasAvx] = ['__clang__', '_WIN32', '__AVX__'].map(has);
  const flags = [...C_FLAGS, ...tuning, ...(isClang ? ['-O2'] : GCC_FLAGS), '-shared'];
  const width = has('__AVX512F__') ? 8 : hasAvx ? 4 : 2;
  const processor = { width, hasFma: has('__FMA__') || has('__ARM_FEATURE_FMA'), canPrefetch: true };
  if (!isWindows) return { processor, flags: [...flags, '-fPIC'], libraries: ['-lm'], extension: 'so' };
  // There, Clang refuses -fPIC, and the C library holds the mathematics.
  return {
    processor,
    flags: hasAvx && !isClang ? [...flags, UNALIGNED_SPILLS] : flags,
    libraries: [],
    extension: 'dll',
  };
}

/** A program and its first arguments. `CC` is a path, which may hold spaces, or words as in `ccache gcc`. */
function findCompiler(): string[] {
  const { CC } = process.env;
  for (const [name, ...words] of CC ? [[CC], CC.trim().split(/\s+/)] : [['cc'], ['gcc'], ['clang']]) {
    const program = findProgram(name);
    if (program) return [program, ...words];
  }
  throw new Error(CC ? `the compiler CC=${CC} was not found` : 'no C compiler was found');
}

/** Throws, with the reason, where there is no compiler, no koffi or no safe cache. */
export async function findToolchain(): Promise<NativeToolchain> {
  const compiler = findCompiler();
  loadKoffi();
  const folder = cacheFolder();
  const { size, mtimeMs } = statSync(compiler[0]);
  // Virtual machines give one model name to different processors, so Linux's list of features counts too.
  const features = existsSync('/proc/cpuinfo')
    ? /^(flags|Features).*/m.exec(readFileSync('/proc/cpuinfo', 'utf8'))
    : null;
  const machine = digest(...compiler, `${size} ${mtimeMs}`, process.arch, cpus()[0]?.model ?? '', features?.[0] ?? '');
  const tuning = compiler.some((word) => /^-m(arch|cpu)=/.test(word)) ? [] : [TUNING];
  const macros = await cached(join(folder, `${machine}.macros`), async (draft) =>
    writeFileSync(draft, await runCompiler(compiler, [...tuning, '-dM', '-E', '-x', 'c', '-'])),
  );
  const recipe = recipeFor(readFileSync(macros, 'utf8'), tuning);
  return {
    processor: recipe.processor,
    async build(source) {
      const path = await buildLibrary(folder, compiler, [machine], recipe, source);
      // A disk that allows no programs, or a compiler for another machine, shows only here.
      loadKoffi().load(path);
      return path;
    },
  };
}

export function loadNative(path: string, count: number, memory: { buffer: ArrayBufferLike }): KernelFunction[] {
  const koffi = loadKoffi();
  const library = koffi.load(path);
  // A shared memory never moves, however much it grows.
  const base = new Uint8Array(memory.buffer, 0, 8);
  return Array.from({ length: count }, (_, k) => {
    const kernel = library.func(`kernel${k}`, 'double', ['void *', 'int64', 'int64', 'int64', 'int64']);
    return (begin, end, list, scratch) => kernel(base, begin, end, list, scratch);
  });
}
