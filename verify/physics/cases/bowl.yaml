# Thacker's solution: water with a plane surface circles once in a paraboloid, wetting and drying its side.
equations: { type: shallow-water, g: 1, bed: (x^2 + y^2) / 2 }
mesh:
  box: { x: [-2, 2], y: [-2, 2], cells: 40 }
exact:
  h: max(0, 1 - (x - cos(t) / 2)^2 - (y - sin(t) / 2)^2) / 2
  u: -sin(t) / 2
  v: cos(t) / 2
boundaries: { default: wall }
time: { end: 2 * pi }
