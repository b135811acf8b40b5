title: Isentropic vortex, quick
description: A scheme chosen for smooth flow, which brings the root-mean-square density error under 1e-4 in the least time.

equations: { type: euler, gamma: 1.4 }

mesh:
  box: { x: [-5, 5], y: [-5, 5], cells: [49, 49] }
  periodic: [[left, right], [bottom, top]]

define:
  strength: 5
  # The distance from the centre, which moves at (1, 1), to its nearest periodic image.
  dx: mod(x - t + 5, 10) - 5
  dy: mod(y - t + 5, 10) - 5
  swirl: strength / (2*pi) * exp((1 - dx^2 - dy^2) / 2)
  temperature: 1 - (gamma - 1) / (2*gamma) * swirl^2
  density: temperature^(1 / (gamma - 1))

# At t = 0 this is also the initial state.
exact:
  rho: density
  u: 1 - swirl * dy
  v: 1 + swirl * dx
  p: density * temperature

# Smooth flow needs no nonlinear weights, and allows a long step.
scheme: { reconstruction: linear, order: 6, weighting: 10, flux: hllc, integrator: rk4 }
time: { end: 10, cfl: 1.39 }
