title: A vortex by discontinuous Galerkin
description: Cubics in each of 512 triangles carry a vortex once across the box, with an error below 1e-4.

equations: { type: euler, gamma: 1.4 }

mesh:
  box: { x: [-5, 5], y: [-5, 5], cells: 16, shape: triangle }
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

scheme: { reconstruction: dg, order: 4 }
time: { end: 10 }
output: { every: 2.5 }
