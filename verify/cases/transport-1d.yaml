# Linear transport round a periodic interval by third-order weights alone, with no limiter.
equations: { type: advection, velocity: [1] }
mesh:
  box: { x: [-1, 1], cells: 200 }
  periodic: [[left, right]]
define:
  s: pi * (x - t)
exact:
  u: sin(s - sin(s) / pi)
scaling: none
scheme: { reconstruction: cweno, order: 3, flux: rusanov, limiter: none, weighting: 0, integrator: ssp-rk3,
          weights: js, power: 2, centralWeight: 0.5, epsilon: h^2 }
time: { end: 2, cfl: 0.5 }
