import type { ViewState } from '../state.ts';

/** How the gallery opens an example, where the usual view would not show it at its best. */
export const FIRST_VIEWS: Readonly<Record<string, ViewState>> = {
  'radial-sod': { mirrorX: 'left', mirrorY: 'bottom' },
  'shock-bubble': { mirrorY: 'bottom' },
};

/** What its thumbnail changes besides. Without a `view`, the domain fills the thumbnail. */
export const THUMBNAIL_VIEWS: Readonly<Record<string, ViewState>> = {};
