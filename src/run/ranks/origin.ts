import { loadCase, loadStoredCase } from '../../case/load.node.ts';
import type { CaseOrigin, LoadedCase } from '../../case/loaded.ts';
import { storedFiles } from '../../case/store.ts';
import { fingerprintOf } from '../checkpoint/fingerprint.ts';
import { bytesOf, sha256 } from '../hash.ts';
import { refinedCase } from '../refinement.ts';

/** Loads a case as another rank did. */
export async function loadAgain({ source, folder, level, ...options }: CaseOrigin): Promise<LoadedCase> {
  const loaded = await (folder === undefined ? loadCase(source!, options) : loadStoredCase(folder, options));
  return level === undefined ? loaded : refinedCase(source!, options.overrides as string[], loaded, level);
}

/** Tells whether two ranks have read the same case, files and mesh. */
export function digestOfCase(loaded: LoadedCase): string {
  const { points, corners } = loaded.problem.mesh;
  const parts = [fingerprintOf(loaded), ...storedFiles(loaded).values(), bytesOf(points), bytesOf(corners)];
  return sha256(parts).toString('hex');
}
