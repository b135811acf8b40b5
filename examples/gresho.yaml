title: Gresho's vortex at Mach 0.001
description: A steady vortex in a nearly incompressible gas. Sound is implicit, so the step is as long as at any other Mach number.
# Gresho and Chan (1990), Int. J. Numer. Methods Fluids 11.

equations: { type: euler, gamma: 1.4 }

mesh:
  box: { x: [-0.5, 0.5], y: [-0.5, 0.5], cells: 64 }
  periodic: [[left, right], [bottom, top]]

define:
  mach: 0.001
  r: hypot(x, y)
  spin: if(r < 0.2, 5, if(r < 0.4, 2 / r - 5, 0))
  rim: min(r, 0.4)
  rise: if(r < 0.2, 12.5 * r^2, 12.5 * rim^2 + 4 * (1 - 5 * rim + log(5 * rim)))

exact:
  rho: 1
  u: -spin * y
  v: spin * x
  p: 1 / (gamma * mach^2) + rise

time: { end: 1, stepping: all-mach }
output:
  derived: { speed: 'hypot(u, v)', overpressure: p - 1 / (gamma * mach^2) }
  fields: [speed, overpressure]
