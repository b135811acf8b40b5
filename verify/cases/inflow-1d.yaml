# Semplice, Travaglia and Puppo (2021), Table 3: a wave enters on the left and leaves on the right.
equations: { type: advection, velocity: [1] }
mesh:
  box: { x: [-1, 1], cells: 200 }
exact:
  u: 0.25 + 0.5 * sin(pi * (x - t))
boundaries: { left: exact, right: outflow }
scaling: none
scheme: { reconstruction: cwenoz, order: 3, flux: rusanov, limiter: none, weighting: 0, integrator: ssp-rk3,
          weights: z, power: 1, centralWeight: 0.5, epsilon: h^2, boundaryWeight: "min(h, 0.01)" }
time: { end: 1, cfl: 0.45 }
