# A smooth wave with extrema and saddles, carried obliquely. The scheme is the default.
equations: { type: advection, velocity: [1, 0.6] }
mesh:
  box: { x: [0, 1], y: [0, 1], cells: 16 }
exact:
  u: sin(2*pi * (x - t) + 0.3) * cos(2*pi * (y - 0.6*t) + 0.7)
boundaries: { default: exact }
time: { end: 0.25 }
