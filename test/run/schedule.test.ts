import fc from 'fast-check';
import { expect, test } from 'vitest';
import type { Statistics } from '../../src/solver/results.ts';
import { Schedule, type Limits, type Stepper } from '../../src/solver/schedule.ts';

/** Steps by `dt`, and halves its residual each time. */
function clockwork(dt: number, total = 1): Stepper {
  const stepper = {
    time: 0,
    steps: 0,
    step(until = Infinity) {
      stepper.time = Math.min(stepper.time + dt, until);
      return { dt, troubled: 0, residual: 2 ** -++stepper.steps };
    },
    statistics: () => ({ residual: 2 ** -stepper.steps }) as Statistics,
    totals: () => ({ initial: [1], final: [total], boundary: [0], sources: [0] }),
    errors: () => undefined,
  };
  return stepper;
}

/** The clock at each frame. With `forget`, a new schedule takes over before every step, as after a resume. */
function frames(stepper: Stepper, limits: Limits, every?: number, forget = false) {
  let schedule = new Schedule(stepper, limits, every);
  const clocks = [];
  for (;;) {
    if (forget) schedule = new Schedule(stepper, limits, every);
    if (schedule.frameDue) clocks.push(schedule.clock);
    if (schedule.status) return { clocks, status: schedule.status };
    schedule.step();
  }
}

test('frames fall on round multiples, and the last one on the end', () => {
  const { clocks, status } = frames(clockwork(0.07), { end: 0.45, maxSteps: Infinity }, 0.1);
  expect(clocks).toEqual([0, 0.1, 0.2, 0.3, 0.4, 0.45]);
  expect(status).toBe('finished');
});

test('an interval that divides the run gives just that many frames, however it rounds', () => {
  const end = fc.double({ min: 1e-9, max: 1e9, noNaN: true });
  const property = fc.property(end, fc.integer({ min: 1, max: 60 }), fc.boolean(), (time, count, forget) => {
    const { clocks } = frames(clockwork(time / 97), { end: time, maxSteps: Infinity }, time / count, forget);
    expect(clocks).toHaveLength(count + 1);
    expect(clocks.at(-1)).toBe(time);
  });
  fc.assert(property, { seed: 1, numRuns: 200 });
});

test('a steady run counts steps, and stops at its tolerance or its limit', () => {
  const limits = { end: Infinity, maxSteps: 100, steady: { tolerance: 1e-3 } };
  expect(frames(clockwork(0), limits, 4, true)).toEqual({ clocks: [0, 4, 8, 10], status: 'converged' });
  expect(frames(clockwork(0), { ...limits, maxSteps: 3 })).toEqual({ clocks: [0, 3], status: 'max-steps' });
});

test('a step that does not advance the time, or a NaN in the totals, is an error', () => {
  const limits = { end: 1, maxSteps: Infinity };
  expect(() => frames(clockwork(0), limits)).toThrow(/too small to advance/);
  expect(() => new Schedule(clockwork(1, NaN), limits).checkResults()).toThrow(/not finite/);
});
