# A drop of one fluid is carried through another.
define:
  density: 10
equations:
  type: two-fluid
  fluids: [{ gamma: 1.4 }, { gamma: 1.66 }]
mesh:
  box: { x: [0, 1], y: [0, 1], cells: 16 }
  periodic: [[left, right], [bottom, top]]
initial: { rho1: density, rho2: 1, alpha1: 'hypot(x - 0.4, y - 0.5) < 0.25', u: 0.5, v: 0.2, p: 1 }
time: { end: 1 }
