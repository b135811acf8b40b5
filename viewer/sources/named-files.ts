import { pathsNamedIn } from '../../src/serve/named-paths.ts';
import type { Files, Folder } from './files.ts';

/** The files of a folder that a case refers to. */
export function filesNamedIn(text: string, folder: Folder): Files {
  return new Map(
    pathsNamedIn(text).flatMap((path) => {
      const file = folder.get(path);
      return file ? [[path, file] as const] : [];
    }),
  );
}
