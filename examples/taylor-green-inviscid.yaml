title: Inviscid Taylor-Green vortex
description: Where the flow is resolved, cells drop most of their upwind dissipation, and the vortices keep their energy for longer.

equations: { type: euler, gamma: 1.4 }

mesh:
  box: { x: [0, 2*pi], y: [0, 2*pi], z: [0, 2*pi], cells: 32 }
  periodic: [[left, right], [bottom, top], [back, front]]

define:
  ambient: 1 / (gamma * 0.3^2)
  pressure: ambient + (cos(2*x) + cos(2*y)) * (2 + cos(2*z)) / 16

initial:
  rho: pressure / ambient
  u: sin(x) * cos(y) * cos(z)
  v: -cos(x) * sin(y) * cos(z)
  w: 0
  p: pressure

scheme: { dissipation: adaptive }
time: { end: 4 }
output: { every: 2, fields: [vorticity, dissipation] }
