# Sources chosen so that a density wave stands still in a stream.
define:
  forcing: 0.4 * pi * cos(2 * pi * x) * cos(2 * pi * y)
equations:
  type: euler
  sources: { rho: forcing, mx: forcing, energy: forcing / 2 }
mesh:
  box: { x: [0, 1], y: [0, 1], cells: 16, shape: hybrid }
  periodic: [[left, right], [bottom, top]]
exact: { rho: 1 + 0.2 * sin(2 * pi * x) * cos(2 * pi * y), u: 1, v: 0, p: 1 }
time: { end: 0.25 }
