import { MAX_PAGES } from '../compiler/targets/wasm-encoding.ts';
import { RunError } from '../errors.ts';

const PAGE = 65536;
/** Every array starts at a line of the processor's cache. An integer can name any line. */
export const LINE = 64;
/** The first pages hold what has a fixed address: the places of the arrays, counters and the threads' signals. */
const HEADER = 2 * PAGE;
/** Of the header's first integers: a count of changes, and the pages that the memory has. */
const [GENERATION, PAGES] = [0, 1];
const FIRST_PAGES = 16;
/** Of a WebAssembly memory, and of one that only native kernels work on. */
export const [MEMORY_LIMIT, WIDE_LIMIT] = [MAX_PAGES * PAGE, LINE * 2 ** 31];

/** It has its full size from the start, but the system gives a page only once it is used. Its lines begin at `skew`. */
export interface WideMemory {
  buffer: SharedArrayBuffer;
  skew: number;
}

export type Memory = WebAssembly.Memory | WideMemory;

/** A shared memory reserves its maximum at once, and a phone or a limit on the address space may refuse 4 GiB. */
function largestMemory(): WebAssembly.Memory {
  for (let maximum = MAX_PAGES; maximum > FIRST_PAGES; maximum /= 2) {
    try {
      return new WebAssembly.Memory({ initial: FIRST_PAGES, maximum, shared: true });
    } catch (error) {
      if (!(error instanceof RangeError)) throw error;
    }
  }
  throw new RunError(
    'The system refuses the address space that WebAssembly reserves, about 10 GB of which little is used. ' +
      'Lift the limit (ulimit -v unlimited), or set NODE_OPTIONS=--disable-wasm-trap-handler.',
  );
}

/**
 * One memory that all threads and targets work on in place. Every thread must claim the fixed places that it
 * uses in the same order; only the thread that made the memory may allocate.
 */
export class Heap {
  readonly memory: Memory;
  readonly skew: number;
  /** How much more room than needed an array gets when it has to move. */
  slack = 1;
  private readonly header: Int32Array;
  private readonly followers: (() => void)[] = [];
  private seen = 0;
  private claimed = LINE;
  private top: number;
  /** Free blocks as [address, bytes], in order of address. */
  private readonly holes: [number, number][] = [];

  constructor(memory: Memory = largestMemory()) {
    this.memory = memory;
    this.skew = 'skew' in memory ? memory.skew : 0;
    this.top = HEADER + this.skew;
    this.header = new Int32Array(memory.buffer, 0, 2);
  }

  get bytesInUse(): number {
    return this.holes.reduce((bytes, hole) => bytes - hole[1], this.top);
  }

  /** Of the header, whose places kernels have as constants. */
  get claimedBytes(): number {
    return this.claimed;
  }

  /** The whole memory, also if another thread has just grown it. */
  get buffer(): ArrayBufferLike {
    const { memory } = this;
    if ('grow' in memory && memory.buffer.byteLength < this.header[PAGES] * PAGE) memory.grow(0);
    return memory.buffer;
  }

  lineAt(address: number): number {
    return Math.floor(address / LINE);
  }

  /** Line 0 stands for no address. */
  addressOfLine(line: number): number {
    return line === 0 ? 0 : LINE * line + this.skew;
  }

  /** `renew` is called now, and whenever an array has moved or the memory has grown. */
  follow(renew: () => void): void {
    this.followers.push(renew);
    renew();
  }

  /** Tells all threads of such a change. */
  touch(): void {
    this.header[GENERATION]++;
    this.catchUp();
  }

  /** A worker calls it before each job. */
  catchUp(): void {
    if (this.seen === this.header[GENERATION]) return;
    this.seen = this.header[GENERATION];
    for (const renew of this.followers) renew();
  }

  claim(bytes: number): number {
    const address = this.claimed;
    this.claimed += aligned(bytes);
    if (this.claimed > HEADER) throw new Error('The header of the shared memory is full.');
    return address;
  }

  allocate(bytes: number): number {
    const size = aligned(bytes);
    const place = this.holes.findIndex((hole) => hole[1] >= size);
    if (place >= 0) {
      const [address, room] = this.holes[place];
      this.holes.splice(place, 1, ...(room > size ? [[address + size, room - size] as [number, number]] : []));
      return address;
    }
    this.growTo(this.top + size);
    this.top += size;
    return this.top - size;
  }

  private growTo(end: number): void {
    const [pages, needed] = [this.memory.buffer.byteLength / PAGE, Math.ceil(end / PAGE)];
    if (needed <= pages) return;
    const { memory } = this;
    const growsTo = (wanted: number): boolean => {
      try {
        return 'grow' in memory && memory.grow(wanted - pages) >= 0;
      } catch {
        return false;
      }
    };
    if (![Math.max(needed, Math.min(MAX_PAGES - 1, Math.ceil(1.25 * pages))), needed].some(growsTo)) {
      const [limit, cure] =
        'grow' in memory && end > MEMORY_LIMIT
          ? ["WebAssembly's 4 GiB", '--backend native']
          : ['what the system gives', 'more machines'];
      throw new RunError(
        `The mesh needs more memory than ${limit}. Use fewer cells or levels, a lower order, or ${cure}.`,
      );
    }
    this.header[PAGES] = this.memory.buffer.byteLength / PAGE;
    this.touch();
  }

  free(address: number, bytes: number): void {
    let [start, end] = [address, address + aligned(bytes)];
    if (start === end) return;
    let place = this.holes.findLastIndex((hole) => hole[0] < start) + 1;
    if (this.holes[place]?.[0] === end) end += this.holes.splice(place, 1)[0][1];
    const before = this.holes[place - 1];
    if (before && before[0] + before[1] === start) start = this.holes.splice(--place, 1)[0][0];
    if (end === this.top) this.top = start;
    else this.holes.splice(place, 0, [start, end - start]);
  }
}

function aligned(bytes: number): number {
  return Math.ceil(bytes / LINE) * LINE;
}
