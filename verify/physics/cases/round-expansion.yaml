# Gas expands from the axis with v = y / (1 + t), and carries a wave along it. The density falls as (1 + t)^-2.
equations: { type: euler, gamma: 1.4, axisymmetric: true }
mesh:
  box: { x: [0, 1], y: [0, 1], cells: 16 }
  periodic: [[left, right]]
exact:
  rho: (1 + 0.2 * sin(2 * pi * (x - t)) * cos(2 * y / (1 + t))) / (1 + t)^2
  u: 1
  v: y / (1 + t)
  p: (1 + t)^-2.8
boundaries: { bottom: wall, top: exact }
time: { end: 0.25 }
