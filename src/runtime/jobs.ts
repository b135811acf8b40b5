import type { Builder } from '../compiler/builder.ts';
import type { KernelFunction, Node } from '../compiler/ir.ts';
import type { Heap } from './heap.ts';
import { KernelColumn, type KernelRecords, recordsAt } from './kernel-records.ts';
import { Pool, type PoolSize } from './pool.ts';
import { arrayOf, type Column, int, mapValues, type Member, type Members, type Records, WORD } from './records.ts';

/** What a job takes: numbers, a short list of doubles, an array of records, or an array whose layout the kernel knows. */
type Parameter = Member<'real' | 'int'> | { readonly most: number } | { readonly members: Members } | typeof ARRAY;
export type Parameters = Readonly<Record<string, Parameter>>;

export const ARRAY = { isArray: true } as const;
export const listOf = (most: number): { readonly most: number } => ({ most });
export const recordsLike = <M extends Members>(members: M): { readonly members: M } => ({ members });

export type Arguments<P extends Parameters> = {
  readonly [Name in keyof P]: P[Name] extends { members: infer M extends Members }
    ? Records<M>
    : P[Name] extends { most: number }
      ? readonly number[]
      : P[Name] extends typeof ARRAY
        ? Column
        : number | boolean;
};

/** As a kernel sees them. An `ARRAY` is its address. */
export type KernelArguments<P extends Parameters> = {
  readonly [Name in keyof P]: P[Name] extends { members: infer M }
    ? KernelRecords<M>
    : P[Name] extends { most: number }
      ? KernelColumn
      : Node;
};

/** Work on a range of items that the threads share out. It is a handle: running it takes arguments of its types. */
export interface Job<P extends Parameters = Parameters> {
  readonly parameters: P;
  /** Items per chunk: about ten microseconds of work. */
  readonly grain: number;
  /** What it does depends on where its chunks begin, so no call may cover several. */
  readonly keepsChunks?: boolean;
}

/** Runs a kernel within a task, on a part of a list or on plain numbers, with the task's own arguments. */
export type Call = (kernel: Job, begin: number, end: number, list?: Column<'int'>) => number;

/** A job in plain TypeScript. Each thread starts it once, with what that thread has of the `Shared` data. */
export interface Task<Shared, P extends Parameters = Parameters> extends Job<P> {
  /** The kernels that it may call. Their parameters must be the first of its own. */
  readonly calls?: readonly Job[];
  start(shared: Shared, call: Call): (begin: number, end: number, scratch: number) => number;
}

/** The first entries of an array of integers. */
export interface List {
  readonly items: Column<'int'>;
  readonly count: number;
}

export const LIST_GRAIN = 32;
/** The most chunks in one call. */
const SPAN = 16;
const ARGUMENT_WORDS = 40;

const wordsOf = (parameter: Parameter): number => ('most' in parameter ? parameter.most : 1);

/** For each task, the places among `kernels` of those that it calls; -1 for one that the case does not need. */
export function linkTasks(tasks: readonly Task<never>[], kernels: readonly Job[]): number[][] {
  return tasks.map(({ parameters, calls = [] }) =>
    calls.map((kernel) => {
      const own = Object.values(parameters);
      if (Object.values(kernel.parameters).some((parameter, k) => parameter !== own[k]))
        throw new Error('A task calls a kernel whose parameters are not its own.');
      return kernels.indexOf(kernel);
    }),
  );
}

/** All the jobs of a run, as one thread has them. They are numbered kernels first, and then tasks. */
export interface Catalog<Shared> {
  compiled: readonly KernelFunction[];
  tasks: readonly Task<Shared>[];
  links: readonly (readonly number[])[];
}

/** Starts jobs by their handles. One runs at a time, so all share the place where its arguments lie. */
export class Jobs {
  readonly pool: Pool;
  private readonly reals: Float64Array;
  private readonly ints: Int32Array;
  private readonly givenList: Column<'int'>;
  private numbers = new Map<Job, number>();

  constructor(heap: Heap) {
    const address = heap.claim(WORD * ARGUMENT_WORDS);
    this.pool = new Pool(heap);
    this.reals = new Float64Array(heap.memory.buffer, address, ARGUMENT_WORDS);
    this.ints = new Int32Array(heap.memory.buffer, address, 2 * ARGUMENT_WORDS);
    this.givenList = arrayOf(heap, int());
  }

  /** The leader, which is thread 0, also gives the handles of the compiled kernels. */
  join<Shared>(
    shared: Shared,
    catalog: Catalog<Shared>,
    thread: number,
    size: PoolSize,
    kernels: readonly Job[] = [],
  ): void {
    const { compiled, tasks, links } = catalog;
    const started = tasks.map((task, number): KernelFunction => {
      let ownScratch = 0;
      const call: Call = (kernel, begin, end, list) =>
        begin < end
          ? compiled[links[number][task.calls!.indexOf(kernel)]](begin, end, list?.storage.address ?? 0, ownScratch)
          : 0;
      const work = task.start(shared, call);
      return (begin, end, _, scratch) => work(begin, end, (ownScratch = scratch));
    });
    this.numbers = new Map([...kernels, ...tasks].map((job, number) => [job, number]));
    this.pool.join([...compiled, ...started], thread, size);
  }

  /** On so many items or on a list of them. Gives the result of each chunk; they hold until the next run. */
  run<P extends Parameters>(
    job: Job<P>,
    items: number | List,
    args: NoInfer<Arguments<P>>,
    grain?: number,
  ): Float64Array {
    const number = this.numbers.get(job);
    if (number === undefined) throw new Error('A job was started that this case has not compiled.');
    let word = 0;
    for (const name in job.parameters) {
      const [parameter, value]: [Parameter, unknown] = [job.parameters[name], args[name]];
      if ('most' in parameter) this.reals.set(value as number[], word);
      else if (!('kind' in parameter)) this.reals[word] = (value as Column).storage.address;
      else if (parameter.kind === 'real') this.reals[word] = Number(value);
      else this.ints[2 * word] = Number(value);
      word += wordsOf(parameter);
    }
    const isList = typeof items !== 'number';
    return this.pool.run({
      job: number,
      count: isList ? items.count : items,
      grain: grain ?? (isList && !job.keepsChunks ? LIST_GRAIN : job.grain),
      list: isList ? items.items.storage.address : 0,
      span: job.keepsChunks ? 1 : SPAN,
    });
  }

  /** Copies some items to where the threads can read them, until the next call. It leaves room for a `spare` few. */
  list(items: ArrayLike<number>, spare = 0): List {
    this.givenList.storage.reserve(items.length + spare);
    this.givenList.values.set(items);
    return { items: this.givenList, count: items.length };
  }

  /** The arguments of a kernel that is being written. */
  argumentsIn<P extends Parameters>(k: Builder, parameters: P): KernelArguments<P> {
    let next = this.reals.byteOffset;
    return mapValues(parameters, (parameter: Parameter) => {
      const address = next;
      next += WORD * wordsOf(parameter);
      if (next > this.reals.byteOffset + this.reals.byteLength) throw new Error('A job has too many parameters.');
      if ('most' in parameter) return new KernelColumn(k, { kind: 'real', length: 1 }, () => address, 0, WORD);
      if ('kind' in parameter) return parameter.kind === 'real' ? k.load(address) : k.loadInt(address);
      return 'members' in parameter ? recordsAt(k, parameter.members, k.loadAddress(address)) : k.loadAddress(address);
    }) as KernelArguments<P>;
  }
}

/** Closes up what chunks have listed, each from its own first item on, by the counts that they gave. */
export function closeUp({ values }: Column<'int'>, counts: Float64Array, grain: number): Int32Array {
  let length = 0;
  for (let chunk = 0; chunk < counts.length; chunk++)
    for (let k = 0; k < counts[chunk]; k++) values[length++] = values[chunk * grain + k];
  return values.slice(0, length);
}
