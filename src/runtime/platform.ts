import type { NativeLoader, NativeToolchain } from '../compiler/program.ts';
import type { WideMemory } from './heap.ts';

export const MAX_THREADS = 256;

export interface WorkerHandle {
  /** Resolves once the thread has gone. */
  stop(): Promise<unknown>;
  /** Gives the thread's answer to a copy of the order. It reads the order once its pool has excused it. */
  errand?(order: unknown): Promise<unknown>;
}

/** What the solver needs of Node or of a browser. */
export interface Platform {
  cores: number;
  /** The bytes that a process may use; and a memory of about so many for native kernels, if the system gives one. */
  memory?: number;
  wideMemory?(bytes: number): WideMemory | undefined;
  /** Starts a thread that calls `joinSolver` with a copy of the message. */
  spawn?(message: unknown, onFailure: (reason: string) => void): WorkerHandle;
  /** Starts a thread that calls `helpWithMeans` and ends. Nothing is lost if it fails. */
  startHelper?(order: unknown): void;
  findToolchain?(): Promise<NativeToolchain>;
  /** Keeps what `make` gives, for later runs with the same key. */
  remembered?(key: string, make: () => Uint8Array<ArrayBuffer>): Promise<Uint8Array<ArrayBuffer>>;
  loadNative?: NativeLoader;
}
