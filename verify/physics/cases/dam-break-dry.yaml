# Ritter's solution: a rarefaction that runs out over a dry bed.
equations: { type: shallow-water, g: 1 }
mesh:
  box: { x: [-1, 1], cells: 200 }
define:
  ray: clamp(x / max(t, 1e-30), -1, 2)
exact: { h: (2 - ray)^2 / 9, u: 2 * (1 + ray) / 3, v: 0 }
boundaries: { default: wall }
time: { end: 0.4 }
