import { InputError } from '../errors.ts';
import type { Processor } from './builder.ts';
import type { Kernel, KernelFunction } from './ir.ts';
import type { Target } from './target-names.ts';
import { countKernels, emitC } from './targets/c.ts';
import { emitJs, loadJs } from './targets/js.ts';
import { emitWasm, loadWasm, WASM_WIDTH } from './targets/wasm.ts';

export interface NativeToolchain {
  processor: Processor;
  /** Compiles C into a shared library that this process can load, and gives its path. */
  build(source: string): Promise<string>;
}

/** There is no working toolchain; the message says why. */
export class NativeUnavailable extends Error {}

export type NativeLoader = (path: string, count: number, memory: { buffer: ArrayBufferLike }) => KernelFunction[];

/** Compiled kernels, in a form that can be sent to other threads. */
export type Program =
  | { target: 'wasm'; module: WebAssembly.Module }
  | { target: 'js'; source: string }
  | { target: 'native'; path: string; count: number };

export type ProgramWriter = (processor: Processor) => Kernel[];

/** Gives the code that an earlier run made for this variant of the same kernels, or else makes it. */
export type Recall = (variant: string, make: () => Uint8Array<ArrayBuffer>) => Promise<Uint8Array<ArrayBuffer>>;

export async function compile(
  target: Target,
  write: ProgramWriter,
  findToolchain?: () => Promise<NativeToolchain>,
  recall: Recall = async (_, make) => make(),
): Promise<Program> {
  if (target === 'js') return { target, source: emitJs(write({ width: 1 })) };
  if (target === 'wasm')
    return {
      target,
      module: await WebAssembly.compile(await recall(target, () => emitWasm(write({ width: WASM_WIDTH })))),
    };
  if (!findToolchain) throw new InputError('The native backend needs Node. Use wasm.');
  const unavailable = (error: Error): never => {
    throw new NativeUnavailable(error.message.split('\n')[0]);
  };
  const { processor, build } = await findToolchain().catch(unavailable);
  const bytes = await recall(JSON.stringify(processor), () =>
    new TextEncoder().encode(emitC(write(processor), processor.width)),
  );
  const source = new TextDecoder().decode(bytes);
  return { target, path: await build(source).catch(unavailable), count: countKernels(source) };
}

/** Only native kernels can work on a memory that is not WebAssembly's. */
export function load(
  program: Program,
  memory: { buffer: ArrayBufferLike },
  loadNative?: NativeLoader,
): KernelFunction[] {
  if (program.target === 'js') return loadJs(program.source, memory as WebAssembly.Memory);
  if (program.target === 'wasm') return loadWasm(program.module, memory as WebAssembly.Memory);
  return loadNative!(program.path, program.count, memory);
}
