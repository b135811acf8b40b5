title: Solid-body rotation
description: A slotted cylinder, a cone and a hump go round once, on triangles. They should come back unchanged.
# LeVeque (1996), SIAM J. Numer. Anal. 33.

equations:
  type: advection
  velocity: [0.5 - y, x - 0.5]

mesh:
  box: { x: [0, 1], y: [0, 1], cells: [32, 32], shape: triangle }

define:
  # Where the point (x, y) was at t = 0.
  x0: 0.5 + (x - 0.5) * cos(t) + (y - 0.5) * sin(t)
  y0: 0.5 - (x - 0.5) * sin(t) + (y - 0.5) * cos(t)
  radius: 0.15
  cylinder: hypot(x0 - 0.5, y0 - 0.75) < radius and (abs(x0 - 0.5) >= 0.025 or y0 >= 0.85)
  cone: max(0, 1 - hypot(x0 - 0.5, y0 - 0.25) / radius)
  hump: (1 + cos(pi * min(1, hypot(x0 - 0.25, y0 - 0.5) / radius))) / 4

# At t = 0 this is also the initial state.
exact:
  u: cylinder + cone + hump

boundaries:
  default: { type: state, u: 0 }

adapt: { maxLevel: 2 }
time: { end: 2*pi }
output: { every: pi/2 }
