import type { ViewState } from '../state.ts';

/** How an example opens, where the usual view would not show it at its best. */
export const FIRST_VIEWS: Readonly<Record<string, ViewState>> = {
  airfoil: { field: 'mach', view: [0.5, 0.2, 1.3] },
  'helium-bubble': { field: 'alpha1', mirrorY: 'bottom' },
  'low-mach-cylinder': { field: 'p', mirrorY: 'bottom', view: [0, 0, 3], contours: 20 },
  'relativistic-jet': { mirrorY: 'bottom' },
  'warm-bubble': { field: 'vorticity', mirrorX: 'left' },
  'viscous-cylinder': { field: 'speed', mirrorY: 'bottom', view: [1.5, 0, 4], contours: 20 },
  'radial-sod': { mirrorX: 'left', mirrorY: 'bottom' },
  sedov: { mirrorX: 'left', mirrorY: 'bottom' },
  'shock-bubble': { mirrorY: 'bottom' },
};

/** What its thumbnail changes besides. Without a `view`, the domain fills the thumbnail. */
export const THUMBNAIL_VIEWS: Readonly<Record<string, ViewState>> = {
  'dam-break-island': { contours: 30 },
  'double-mach': { view: [2.25, 0.31, 0.6], colors: 'inferno', contours: 30 },
  explosion: { edges: true, smooth: false, view: [0.42, 0.12, 0.42] },
  'forward-step': { contours: 24, view: [1.25, 0.5, 1] },
  'radial-sod': { orbit: [-25, 62], view: [0, 0, 1.25] },
  'rayleigh-taylor': { mirrorX: 'right', view: [0.25, 0.43, 0.36] },
  'riemann-2d': { contours: 30 },
  sedov: { log: false, colors: 'inferno', view: [0, 0.56, 1.14] },
  'shock-bubble': { colors: 'inferno' },
  vortex: { field: 'vorticity', view: [0, 0, 5], contours: 16 },
  'vortex-quick': { edges: true, smooth: false, view: [0, 0, 4.5] },
  'vortex-precise': { field: 'speed', contours: 20, view: [0, 0, 4.5] },
  'warm-bubble': { contours: 12, view: [0, 560, 480] },
  wedge: { edges: true, smooth: false, view: [0.85, 0.3, 0.64] },
  'solid-body-rotation': { orbit: [-60, 55], view: [0.5, 0.5, 0.75] },
};
