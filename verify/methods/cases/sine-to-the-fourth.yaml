title: Transport of sin^4 by the staggered central scheme
equations: { type: advection, velocity: 1 }
mesh:
  box: { x: [-1, 1], cells: 80 }
  periodic: [[left, right]]
exact: { u: sin(pi * (x - t))^4 }
scaling: none
time: { end: 1, stepping: staggered, cfl: 2 * 0.9 * 0.48 }
