title: Isentropic vortex
description: A smooth vortex crosses a periodic box once. Its exact solution measures the order of accuracy.

equations: { type: euler, gamma: 1.4 }

mesh:
  box: { x: [-5, 5], y: [-5, 5], cells: [64, 64] }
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

time: { end: 10 }
output: { every: 2.5 }
