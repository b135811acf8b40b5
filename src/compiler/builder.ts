import { Graph } from './graph.ts';
import {
  type Cell,
  type Kernel,
  type Kind,
  type Node,
  PARAMETERS,
  schedule,
  type Statement,
  type Value,
  type Variable,
} from './ir.ts';
import { untraced } from './interpreter.ts';
import { run, type Sequence, traced, type Traced, type TracedObject } from './trace.ts';

/** A variable of a kernel. `get` gives its value at this place in the code. */
export interface Slot {
  get(): Node;
  set(value: Value): void;
  add(value: Value): void;
  addProduct(a: Value, b: Value): void;
}

/** What a target can do. */
export interface Processor {
  /** The lanes of a vector of doubles. With 8 there are vectors of 4 too. */
  width: number;
  hasFma?: boolean;
  canPrefetch?: boolean;
}

/** Records are moved into and out of the lanes so many doubles at a time, at most. */
export const BLOCK = 4;

/**
 * Writes one kernel: memory, variables and control flow on top of the pure values. Addresses are in bytes,
 * and where one is a sum, none of its terms may be negative.
 */
export class Builder extends Graph {
  /** The lanes of a vector on the target. */
  readonly width: number;
  readonly begin: Node;
  readonly end: Node;
  readonly list: Node;
  /** The address of memory that belongs to the calling thread. */
  readonly scratch: Node;
  /** What the kernel returns; 0 at first. */
  readonly result: Slot;
  /** Where a constant array has a copy in memory. Only an evaluator can do without. */
  addressOf?: (array: Float64Array) => Value;
  readonly canPrefetch: boolean;
  private readonly variables: Variable[] = [];
  private readonly prologue: Statement[] = [];
  private block: Statement[] = [];

  constructor({ width, hasFma, canPrefetch = false }: Processor = { width: 1 }) {
    super(hasFma);
    this.width = width;
    this.canPrefetch = canPrefetch;
    [this.begin, this.end, this.list, this.scratch] = PARAMETERS.map((_, k) =>
      this.node('parameter', 'int', 1, [], [k]),
    );
    this.result = this.variable(0);
  }

  finish(name: string): Kernel {
    return {
      name,
      variables: this.variables,
      body: schedule([...this.prologue, ...this.block]),
      result: this.variables[0],
    };
  }

  /** Makes loads at the start of the kernel, for values that stay the same throughout. */
  atStart<T>(load: () => T): T {
    let value!: T;
    this.prologue.push(...this.nested(() => (value = load())));
    return value;
  }

  /** Runs a plain function on values of this kernel. */
  run<Args extends unknown[], Result>(fn: (...args: Args) => Result, ...args: Traced<Args>): Traced<Result> {
    return run(this, fn, ...args);
  }

  /** A stand-in for an object whose methods run on values of this kernel. */
  traced<T extends object>(object: T): TracedObject<T> {
    return traced(this, object);
  }

  private pin(node: Node): Node {
    this.block.push({ type: 'define', node });
    return node;
  }

  private declare(kind: Kind, lanes: number): Variable {
    this.variables.push({ id: this.variables.length, kind, lanes });
    return this.variables.at(-1)!;
  }

  private read({ id, kind, lanes }: Variable): Node {
    return this.pin(this.fresh('read', kind, lanes, [], [id]));
  }

  variable(initial: Value, lanes = 1, kind: Kind = 'real'): Slot {
    const variable = this.declare(kind, lanes);
    const slot: Slot = {
      get: () => this.read(variable),
      set: (value) => void this.block.push({ type: 'assign', variable, value: this.as(value, kind, lanes) }),
      add: (value) => slot.set(this.add(slot.get(), value)),
      addProduct: (a, b) => slot.set(this.fma(a, b, slot.get())),
    };
    slot.set(initial);
    return slot;
  }

  /** The address of item `index` of an array whose items take `bytes`. */
  at(base: Value, index: Value, bytes: number): Value {
    const [variable, constant] = this.split(index);
    return this.add(this.add(base, this.mul(variable, bytes)), constant * bytes);
  }

  /** An integer as the sum of a value and a constant above 0, or else of itself and 0. */
  private split(value: Value): [Value, number] {
    if (typeof value === 'number' || value.opcode !== 'add' || value.kind !== 'int') return [value, 0];
    const place = value.args.findIndex((arg) => arg.opcode === 'constant' && arg.detail[0] > 0);
    if (place < 0) return [value, 0];
    const [rest, more] = this.split(value.args[1 - place]);
    return [rest, more + value.args[place].detail[0]];
  }

  /** Moves constants that are added to an address into the offset, where they cost nothing. */
  private locate(address: Value, offset: number): { address: Node; offset: number } {
    const [variable, constant] = this.split(address);
    return { address: this.as(variable, 'int', 1), offset: offset + constant };
  }

  private fetch(cell: Cell, from: Value, bytes: number, lanes: number): Node {
    const { address, offset } = this.locate(from, bytes);
    const node = this.fresh('load', cell === 'real' ? 'real' : 'int', lanes, [address], [offset]);
    node.cell = cell;
    return this.pin(node);
  }

  /** Doubles from the `index`-th on after an address. */
  load(address: Value, index = 0, lanes = 1): Node {
    return this.fetch('real', address, 8 * index, lanes);
  }

  /** So many doubles from each address on, with the addresses in the lanes. */
  gather(addresses: readonly Value[], count: number): Value[] {
    const [lanes, values] = [addresses.length, [] as Value[]];
    const block = Math.min(lanes, BLOCK);
    while (values.length + block <= count) {
      const rows = addresses.map((address) => this.load(address, values.length, block));
      values.push(...(lanes > block ? this.columnsOf(rows) : this.transpose(rows, lanes)));
    }
    while (values.length < count) values.push(this.pack(addresses.map((address) => this.load(address, values.length))));
    return values;
  }

  /** The reverse of `gather`. */
  scatter(addresses: readonly Value[], values: readonly Value[]): void {
    const lanes = addresses.length;
    const block = Math.min(lanes, BLOCK);
    let entry = 0;
    for (; entry + block <= values.length; entry += block) {
      const rows = this.transpose(values.slice(entry, entry + block), lanes);
      addresses.forEach((address, lane) => {
        const row = rows[lane % block];
        this.store(
          address,
          entry,
          lanes > block ? this.node('part', 'real', block, [row], [Math.floor(lane / block)]) : row,
          block,
        );
      });
    }
    for (; entry < values.length; entry++)
      addresses.forEach((address, lane) => this.store(address, entry, this.lane(values[entry], lane)));
  }

  protected override entryAt(array: Float64Array, index: Node): Node {
    if (!this.addressOf) return super.entryAt(array, index);
    const address = this.at(this.addressOf(array), this.toInt(index), 8);
    return this.node('load', 'real', 1, [address as Node], [0]);
  }

  loadInt(address: Value, index = 0): Node {
    return this.fetch('int', address, 4 * index, 1);
  }

  /** Memory holds an address as a double, whatever its width on the target. */
  loadAddress(address: Value): Node {
    return this.pin(this.toInt(this.load(address)));
  }

  /** Of a whole number that is not negative. */
  toInt(value: Node): Node {
    return this.node('toInt', 'int', 1, [value]);
  }

  loadAs(cell: Cell, address: Value): Node {
    return this.fetch(cell, address, 0, 1);
  }

  private put(cell: Cell, address: Value, offset: number, value: Node): void {
    this.block.push({ type: 'store', cell, ...this.locate(address, offset), value });
  }

  store(address: Value, index: number, value: Value, lanes = 1): void {
    this.put('real', address, 8 * index, this.as(value, 'real', lanes));
  }

  storeInt(address: Value, index: number, value: Value): void {
    this.put('int', address, 4 * index, this.as(value, 'int', 1));
  }

  storeAs(cell: Cell, address: Value, value: Value): void {
    this.put(cell, address, 0, this.as(value, cell === 'real' ? 'real' : 'int', 1));
  }

  /** A hint that these bytes will be read soon. A target that cannot take it is spared the address too. */
  prefetch(address: Value, bytes: number): void {
    if (this.canPrefetch) this.block.push({ type: 'prefetch', address: this.as(address, 'int', 1), bytes });
  }

  private nested(write: () => void): Statement[] {
    const outer = this.block;
    const inner = (this.block = []);
    write();
    this.block = outer;
    return inner;
  }

  /** The counter is compared without a sign, so it may be an address. */
  loop(from: Value, to: Value, step: number, write: (counter: Node) => void): void {
    const counter = this.declare('int', 1);
    const body = this.nested(() => write(this.read(counter)));
    this.block.push({ type: 'loop', counter, from: this.as(from, 'int', 1), to: this.as(to, 'int', 1), step, body });
  }

  /**
   * Walks `count` steps through several arrays, each given as its address and the bytes of a step. The `usual` count,
   * if there is one, gets unrolled code, as does a count that is known already.
   */
  walk(
    count: Value,
    usual: number | undefined,
    arrays: readonly (readonly [Value, number])[],
    write: (addresses: Value[]) => void,
  ): void {
    const [[first, step], ...others] = arrays;
    const unrolled = (steps: number) => (): void => {
      for (let k = 0; k < steps; k++) write(arrays.map(([start, bytes]) => this.add(start, k * bytes)));
    };
    if (typeof count === 'number') return unrolled(count)();
    this.when(usual ? this.apply('eq', [count, usual]) : 0, unrolled(usual ?? 0), () => {
      const cursors = others.map(([start]) => this.variable(start, 1, 'int'));
      this.loop(first, this.at(first, count, step), step, (address) => {
        write([address, ...cursors.map((cursor) => cursor.get())]);
        cursors.forEach((cursor, k) => cursor.add(others[k][1]));
      });
    });
  }

  when(condition: Value, yes: () => void, no: () => void = () => {}): void {
    if (typeof condition === 'number') return condition === 0 ? no() : yes();
    this.block.push({
      type: 'if',
      condition: this.as(condition, 'mask', 1),
      yes: this.nested(yes),
      no: this.nested(no),
    });
  }

  unless(condition: Value, write: () => void): void {
    this.when(this.apply('not', [condition]), write);
  }

  /**
   * A list whose length is known only at run time, for a plain function to reduce as it would an array. `forEach` writes
   * the loop. The running value is a number or an array of them, each of so many lanes.
   */
  sequence<T>(lanes: number, forEach: (visit: (item: Traced<T>) => void) => void): Traced<Sequence<T>> {
    type Running = Value | Value[];
    const reduce = (step: (running: Running, item: Traced<T>) => Running, initial: Running): Running => {
      const slots = [initial].flat().map((value) => this.variable(value, lanes));
      const read = (): Running => (Array.isArray(initial) ? slots.map((slot) => slot.get()) : slots[0].get());
      forEach((item) => [step(read(), item)].flat().forEach((value, place) => slots[place].set(value)));
      return read();
    };
    return { reduce: untraced(reduce) } as Traced<Sequence<T>>;
  }

  /** Writes each option in a branch of its own and runs the one that `index` names; the last takes all the rest. */
  choose<T>(index: Value, options: readonly T[], write: (option: T, place: number) => void, from = 0): void {
    if (from >= options.length - 1) return options.length > 0 ? write(options[from], from) : undefined;
    const rest = (): void => this.choose(index, options, write, from + 1);
    this.when(this.apply('eq', [index, from]), () => write(options[from], from), rest);
  }

  /** The item at a place, in a kernel that always gets a list. */
  listedAt(place: Value): Node {
    return this.loadInt(this.at(this.list, place, 4));
  }

  /** Loops over the kernel's items. */
  forEachItem(write: (item: Node, place: Node) => void): void {
    this.loop(this.begin, this.end, 1, (place) => {
      const item = this.variable(place, 1, 'int');
      this.when(this.list, () => item.set(this.listedAt(place)));
      write(item.get(), place);
    });
  }

  /** Loops over the places from `begin` on, one for each lane at a time. The last batch may reach past the end. */
  forEachBatch(write: (places: Value[]) => void): void {
    this.loop(this.begin, this.end, this.width, (first) =>
      write(Array.from({ length: this.width }, (_, lane) => this.add(first, lane))),
    );
  }

  /** As `forEachItem`, and gives the count of what `write` lists. That goes to `array` from `begin` on, one per item at most. */
  listing(array: Value, write: (item: Node, list: (entry: Value) => void) => void): void {
    const listed = this.variable(this.begin, 1, 'int');
    this.forEachItem((item) =>
      write(item, (entry) => {
        this.storeInt(this.at(array, listed.get(), 4), 0, entry);
        listed.add(1);
      }),
    );
    this.result.set(this.sub(listed.get(), this.begin));
  }
}
