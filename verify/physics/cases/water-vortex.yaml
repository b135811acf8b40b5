# A smooth, steady vortex over a round hump: g d(surface)/dr = swirl^2 / r.
define:
  bell: exp(-(x^2 + y^2))
  ground: 0.4 * bell
equations: { type: shallow-water, g: 1, bed: ground }
mesh:
  box: { x: [-4, 4], y: [-4, 4], cells: 32 }
exact: { h: 1 - bell^2 / 16 - ground, u: -y * bell / 2, v: x * bell / 2 }
boundaries: { default: exact }
time: { end: 1 }
