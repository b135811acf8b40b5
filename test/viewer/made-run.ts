import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { writeVtu } from '../../src/mesh/formats/vtu-writer.ts';
import { boxMesh } from '../../src/mesh/generate/box.ts';
import { pvdText } from '../../src/output/pvd.ts';
import { RUN_FILES } from '../../src/output/run-files.ts';
import { triangulate } from '../../viewer/geometry/triangulate.ts';

const NAMES = ['rho', 'u', 'v', 'p', 'gradient', 'mach', 'vorticity', 'entropyProduction'];

/** Writes a series of waves on boxes with these columns and rows. It has the fields of a gas run, but needs no solver. */
export function writeMadeRun(folder: string, sizes: readonly (readonly [number, number])[]): string {
  mkdirSync(folder, { recursive: true });
  const entries = sizes.map((cells, at) => {
    const mesh = boxMesh({ x: [0, 2], y: [0, 1], cells });
    const { areas, centroids } = triangulate(mesh);
    const wave = (k: number): Float64Array =>
      areas.map((_, c) => 2 + Math.sin((k + 5) * Math.hypot(centroids[2 * c], centroids[2 * c + 1]) - at / 10));
    const counts = { level: new Uint8Array(areas.length), degree: new Uint8Array(areas.length).fill(2) };
    const fields = { ...Object.fromEntries(NAMES.map((name, k) => [name, wave(k)])), ...counts };
    const file = `frame-${at}.vtu`;
    writeFileSync(join(folder, file), writeVtu(mesh, fields, { TimeValue: at, step: at }));
    return { at, file };
  });
  writeFileSync(join(folder, RUN_FILES.series), pvdText(entries));
  return folder;
}
