import fc from 'fast-check';
import { decode } from 'fast-png';
import { describe, expect, test } from 'vitest';
import { meshFromArrays } from '../../src/mesh/generate/arrays.ts';
import { boxMesh } from '../../src/mesh/generate/box.ts';
import { domainMesh } from '../../src/mesh/generate/domain.ts';
import { BOX_SHAPES } from '../../src/mesh/generate/spec.ts';
import { colorAt } from '../../src/output/color-maps.ts';
import { Canvas } from '../../src/output/picture/canvas.ts';
import { CellRaster } from '../../src/output/picture/cell-raster.ts';
import { framePictures } from '../../src/output/picture/pictures.ts';
import { encodePng } from '../../src/output/picture/png.node.ts';
import { linearScale, logScale, widen } from '../../src/output/picture/scale.ts';
import { drawText, textWidth } from '../../src/output/picture/text.ts';
import type { Frame } from '../../src/solver/results.ts';
import { cornersOf, frameOf } from './frames.ts';

const UNIT = { x: [0, 1], y: [0, 1] } as const;

function pictures(frame: Frame, fields: string[]) {
  return [...framePictures(frame, { title: 'A title', fields, maxLevel: 2, steady: false, bodies: [] })];
}

/** The pixels of just this colour, as [column, row]. */
function pixelsOf({ data, width }: Canvas, [red, green, blue]: readonly number[]): number[][] {
  const found = [];
  for (let at = 0; at < data.length; at += 3) {
    if (data[at] === red && data[at + 1] === green && data[at + 2] === blue) {
      found.push([(at / 3) % width, Math.floor(at / 3 / width)]);
    }
  }
  return found;
}

const mean = (pixels: number[][], axis: number) => pixels.reduce((sum, pixel) => sum + pixel[axis], 0) / pixels.length;

describe('the raster', () => {
  test('gives every pixel of a box the cell that holds it', () => {
    const count = fc.integer({ min: 2, max: 9 });
    const side = fc.integer({ min: 8, max: 40 });
    const property = fc.property(
      fc.constantFrom(...BOX_SHAPES),
      count,
      count,
      side,
      side,
      (shape, nx, ny, width, height) => {
        const mesh = boxMesh({ ...UNIT, cells: [nx, ny], shape });
        return new CellRaster(mesh, UNIT, width, height).cellAt.every((cell, pixel) => {
          const [x, y] = [((pixel % width) + 0.5) / width, 1 - (Math.floor(pixel / width) + 0.5) / height];
          const turns = cornersOf(mesh, cell).map(([bx, by], k, all) => {
            const [ax, ay] = all.at(k - 1)!;
            return ((bx - ax) * (y - ay) - (by - ay) * (x - ax)) / Math.hypot(bx - ax, by - ay);
          });
          return cell >= 0 && (turns.every((turn) => turn > -0.002) || turns.every((turn) => turn < 0.002));
        });
      },
    );
    fc.assert(property, { seed: 1, numRuns: 40 });
  });

  test('leaves the notch of a concave cell empty', () => {
    const points = [[0, 0], [3, 0], [3, 3], [2, 3], [2, 1], [1, 1], [1, 3], [0, 3]]; // prettier-ignore
    const mesh = meshFromArrays({ points, cells: [[0, 1, 2, 3, 4, 5, 6, 7]] });
    expect([...new CellRaster(mesh, { x: [0, 3], y: [0, 3] }, 3, 3).cellAt]).toEqual([0, -1, 0, 0, -1, 0, 0, 0, 0]);
  });
});

describe('pictures', () => {
  test("another decoder reads the PNG's pixels back", () => {
    const [{ canvas }] = pictures(frameOf({ ...UNIT, cells: 5 }, { rho: (x) => x }), ['rho']);
    const { width, height, data } = decode(encodePng(canvas), { checkCrc: true });
    expect([width, height]).toEqual([canvas.width, canvas.height]);
    expect(Buffer.compare(data as Uint8Array, canvas.data)).toBe(0);
  });

  test('the highest value has the top colour, in its true place and share', () => {
    const frame = frameOf({ ...UNIT, cells: 4 }, { rho: (x, y) => (x > 0.5 && y > 0.5 ? 2 : 1) });
    const [{ canvas }] = pictures(frame, ['rho']);
    const [low, high] = [0, 1].map((share) => pixelsOf(canvas, colorAt('viridis', share)));
    expect(low.length / high.length).toBeCloseTo(3, 1);
    expect(mean(high, 0)).toBeGreaterThan(mean(low, 0));
    expect(mean(high, 1)).toBeLessThan(mean(low, 1));
  });

  test('round-off in a uniform field is not drawn as a pattern', () => {
    const draw = (noise: number) =>
      pictures(frameOf({ ...UNIT, cells: 6 }, { rho: (x) => 1 + noise * Math.sin(40 * x) }), ['rho'])[0].canvas.data;
    expect(Buffer.compare(draw(1e-15), draw(0))).toBe(0);
  });

  test.each([0, -3, 1e300, 1e-310, NaN])('a field that is %d everywhere still gives its pictures', (value) => {
    const fields = { rho: () => value, gradient: () => Math.abs(value) };
    expect(pictures(frameOf({ ...UNIT, cells: 2 }, fields), ['rho', 'schlieren'])).toHaveLength(2);
    expect(pictures(frameOf({ x: [0, 1], cells: 4 }, fields), ['rho', 'level'])).toHaveLength(1);
  });

  test('a small body in a wide domain gets a close-up, and a large one does not', () => {
    const closeUps = (radius: number) => {
      const holes = [{ name: 'body', center: [0, 0], radius } as const];
      const mesh = domainMesh({ outline: { name: 'far', center: [0, 0], radius: 20 }, holes, size: 5 });
      return pictures(frameOf(mesh, { rho: (x) => x }), ['rho']).map(({ closeUp }) => closeUp);
    };
    expect(closeUps(0.5)).toEqual([false, true]);
    expect(closeUps(8)).toEqual([false]);
  });

  test('each printable letter and digit has a drawing of its own, within its width', () => {
    const characters = [...'0123456789abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ.,-+=()_', '水'];
    const drawings = characters.map((character) => {
      const canvas = new Canvas(40, 40);
      drawText(canvas, character, 10, 20);
      const inked = [...canvas.data.keys()].filter((at) => canvas.data[at] < 128).map((at) => Math.floor(at / 3) % 40);
      expect(Math.min(...inked), character).toBeGreaterThanOrEqual(8);
      expect(Math.max(...inked), character).toBeLessThanOrEqual(11 + textWidth(character));
      return canvas.data.join();
    });
    expect(new Set(drawings).size).toBe(characters.length);
  });
});

describe('ticks', () => {
  const power = fc.integer({ min: -200, max: 200 });
  const digits = fc.integer({ min: -99_999, max: 99_999 });

  test('lie on the axis, and their labels differ and tell their values', () => {
    const property = fc.property(
      power,
      digits,
      digits,
      fc.integer({ min: 0, max: 12 }),
      (exponent, start, width, zoom) => {
        const low = start * 10 ** exponent;
        const scale = linearScale(widen([low, low + Math.abs(width) * 10 ** (exponent - zoom)]));
        const ticks = scale.ticks(6);
        expect(new Set(ticks.map(({ label }) => label)).size).toBe(ticks.length);
        expect(ticks.length).toBeGreaterThanOrEqual(2);
        for (const { value, label } of ticks) {
          expect(Math.abs(scale.share(value) - 0.5)).toBeLessThan(0.501);
          expect(scale.share(Number(label))).toBeCloseTo(scale.share(value), 2);
        }
      },
    );
    fc.assert(property, { seed: 2, numRuns: 500 });
  });

  test('of a logarithmic axis fall on decades', () => {
    expect(
      logScale([3e-7, 2e-3])
        .ticks(6)
        .map(({ label }) => label),
    ).toEqual(['1e-6', '1e-5', '1e-4', '1e-3']);
  });
});
