/** What `target.json` tells the page to show. */
export interface Target {
  kind: 'gallery' | 'run' | 'mesh' | 'case';
  /** The name of the folder or the file. */
  name: string;
  /** URLs by path. A URL changes when its file does, which is how the page follows a run. */
  files: Record<string, string>;
}

/** The cases that the page can edit and run. */
export const CASE_FILE = /\.(ya?ml|json)$/i;
/** Cases that are programs. */
export { MODULE_FILE } from '../case/loaded.ts';

/** They let the page share memory between its workers, and so run on several threads. */
export const ISOLATION_HEADERS = {
  'Cross-Origin-Opener-Policy': 'same-origin',
  'Cross-Origin-Embedder-Policy': 'require-corp',
};
