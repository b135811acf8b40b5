import { expect, test } from 'vitest';
import { Builder } from '../../src/compiler/builder.ts';
import { compile, load } from '../../src/compiler/program.ts';
import { Heap } from '../../src/runtime/heap.ts';
import { type Job, Jobs, listOf, recordsLike } from '../../src/runtime/jobs.ts';
import { arrayOf, byte, fixedRecord, int, layoutOf, real, recordsOf } from '../../src/runtime/records.ts';

const PARTICLE = { kind: byte(), place: real(2), cell: int() };

test('every member of a record is aligned to its size', () => {
  expect(layoutOf(PARTICLE)).toEqual({ offsets: { kind: 0, place: 8, cell: 24 }, bytes: 32 });
});

test("another thread's arrays follow those that grow and swap", () => {
  const heap = new Heap();
  const heaps = [heap, new Heap(heap.memory)];
  const [own, other] = heaps.map((each) => ({
    a: arrayOf(each, real()),
    b: arrayOf(each, real()),
    fixed: fixedRecord(each, { time: real() }),
  }));
  own.fixed.time[0] = 0.5;
  own.a.storage.reserve(3);
  own.b.storage.reserve(2);
  own.a.values.set([1, 2, 3]);
  own.b.values.set([4, 5]);
  own.a.storage.grow(1e6);
  own.a.set(999_999, 7);
  own.a.storage.swap(own.b.storage);
  heaps[1].catchUp();
  expect([...other.a.values, ...other.b.read(0, 3), other.b.get(999_999), other.fixed.time[0]]).toEqual([
    4, 5, 1, 2, 3, 7, 0.5,
  ]);
});

test.each(['js', 'wasm'] as const)(
  "a kernel on %s sees the records of a job's arguments as TypeScript does",
  async (target) => {
    const heap = new Heap();
    const [jobs, particles] = [new Jobs(heap), recordsOf(heap, PARTICLE)];
    const move = { parameters: { particles: recordsLike(PARTICLE), dt: real(), speeds: listOf(2) }, grain: 2 };
    const program = await compile(target, (processor) => {
      const k = new Builder(processor);
      const { particles: own, dt, speeds } = jobs.argumentsIn(k, move.parameters);
      k.forEachItem((item) => {
        const step = k.mul(dt, speeds.get(own.kind.get(item)));
        own.place.write(
          item,
          own.place.read(item).map((value) => k.add(value, step)),
        );
        own.cell.set(item, k.add(item, 100));
      });
      return [k.finish('move')];
    });
    jobs.join(
      {},
      { compiled: load(program, heap.memory), tasks: [], links: [] },
      0,
      { threads: 1, cores: 1, scratchBytes: 64 },
      [move],
    );
    particles.storage.reserve(3);
    for (const item of [0, 1, 2]) {
      particles.kind.set(item, item % 2);
      particles.place.write(item, [item, -item]);
    }
    jobs.run(move, jobs.list([1, 2]), { particles, dt: 0.5, speeds: [10, 20] });
    expect([0, 1, 2].map((item) => [...particles.place.read(item), particles.cell.get(item)])).toEqual([
      [0, -0, 0],
      [11, 9, 101],
      [7, 3, 102],
    ]);
    const stranger: Job = { parameters: {}, grain: 1 };
    expect(() => jobs.run(stranger, 1, {})).toThrow('has not compiled');
  },
);

test('a kernel with more variables than WebAssembly allows is refused with a cure', async () => {
  const huge = (width: number) => {
    const k = new Builder({ width });
    for (let count = 0; count < 50_001; count++) k.store(0, 0, k.variable(k.load(0)).get());
    return [k.finish('huge')];
  };
  await expect(compile('wasm', huge)).rejects.toThrow(/native/);
});
