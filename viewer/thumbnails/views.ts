import type { ViewState } from '../state.ts';

/** The planes of symmetry of a 3D example, seen from the cells. */
const ON_THE_WALLS: ViewState = { clip: 'none', inside: true };

/** How an example opens, where the usual view would not show it at its best. */
export const FIRST_VIEWS: Readonly<Record<string, ViewState>> = {
  airfoil: { field: 'mach', view: [0.5, 0.2, 1.3] },
  cone: { ...ON_THE_WALLS, eye: [20, 25] },
  'explosion-3d': { ...ON_THE_WALLS, eye: [45, 25] },
  gresho: { field: 'speed' },
  'helium-bubble': { field: 'alpha1', mirrorY: 'bottom' },
  'low-mach-cylinder': { field: 'p', mirrorY: 'bottom', view: [0, 0, 3], contours: 20 },
  'relativistic-jet': { mirrorY: 'bottom' },
  'warm-bubble': { field: 'vorticity', mirrorX: 'left' },
  'viscous-cylinder': { field: 'speed', mirrorY: 'bottom', view: [1.5, 0, 4], contours: 20 },
  'radial-sod': { mirrorX: 'left', mirrorY: 'bottom' },
  sedov: { mirrorX: 'left', mirrorY: 'bottom' },
  'sedov-3d': { ...ON_THE_WALLS, eye: [45, 25] },
  'shock-bubble': { mirrorY: 'bottom' },
  sphere: { ...ON_THE_WALLS, eye: [-25, 25], field: 'p' },
  'taylor-green': { ...ON_THE_WALLS, field: 'vorticity', iso: true },
  'taylor-green-inviscid': { ...ON_THE_WALLS, field: 'vorticity' },
};

/** What its thumbnail changes besides. Without a `view`, the domain fills the thumbnail. */
export const THUMBNAIL_VIEWS: Readonly<Record<string, ViewState>> = {
  channels: { view: [0.003, -0.012, 0.1] },
  cone: { contours: 24, focus: [0.7, 0.45, 0.45, 1.5] },
  'dam-break-island': { contours: 30 },
  'dg-vortex': { edges: true, smooth: false, view: [0, 0, 6] },
  'double-mach': { view: [2.25, 0.31, 0.6], colors: 'inferno', contours: 30 },
  explosion: { edges: true, smooth: false, view: [0.42, 0.12, 0.42] },
  'explosion-3d': { edges: true, smooth: false, iso: true, isovalue: 0.45, max: 0.55, focus: [0.3, 0.38, 0.3, 1.15] },
  'forward-step': { contours: 24, view: [1.25, 0.5, 1] },
  gresho: { view: [0, 0, 0.9], contours: 10 },
  'level-set': { frame: 2, min: -0.03, max: 0.06, view: [0.5, 0.5, 0.9] },
  'magnetic-blast': { colors: 'inferno', view: [0, 0, 0.76] },
  'orszag-tang': { colors: 'inferno' },
  'radial-sod': { orbit: [-25, 62], view: [0, 0, 1.25] },
  'rayleigh-taylor': { mirrorX: 'right', view: [0.25, 0.43, 0.36] },
  'riemann-2d': { contours: 30 },
  sedov: { log: false, colors: 'inferno', view: [0, 0.56, 1.14] },
  'sedov-3d': { log: false, colors: 'inferno', focus: [0.4, 0.53, 0.4, 1.45] },
  'shock-bubble': { colors: 'inferno' },
  sphere: { contours: 20, focus: [0, 0.45, 0.45, 1.4] },
  swimmer: { contours: 12, view: [-0.5, 0, 3.6] },
  'taylor-green': { frame: 2 },
  'traffic-jam': { view: [0, 0, 0.125] },
  vortex: { field: 'vorticity', view: [0, 0, 5], contours: 16 },
  'vortex-quick': { edges: true, smooth: false, view: [0, 0, 4.5] },
  'vortex-precise': { field: 'speed', contours: 20, view: [0, 0, 4.5] },
  'warm-bubble': { contours: 12, view: [0, 560, 480] },
  wedge: { edges: true, smooth: false, view: [0.85, 0.3, 0.64] },
  'solid-body-rotation': { orbit: [-60, 55], view: [0.5, 0.5, 0.75] },
};
