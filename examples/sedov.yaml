title: Sedov's blast wave
description: A point explosion in cold gas, as axisymmetric flow. The spherical shock reaches r = 1 at t = 1.

# With axisymmetric, x runs along the axis and y is the radius.
equations: { type: euler, gamma: 1.4, axisymmetric: true }

mesh:
  box: { x: [0, 1.2], y: [0, 1.2], cells: [16, 16] }

define:
  # Of the whole sphere. The radius of the shock is 1.0328 (energy t^2 / rho)^(1/5).
  energy: 0.851072
  core: 0.1

initial:
  rho: 1
  u: 0
  v: 0
  p: if(hypot(x, y) < core, (gamma - 1) * energy / (4/3 * pi * core^3), 1e-5)

boundaries: { default: wall }

adapt: { maxLevel: 3 }
time: { end: 1 }

output:
  lines:
    diagonal: { from: [0, 0], to: [0.85, 0.85], points: 300 }
