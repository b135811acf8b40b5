title: Helium bubble
description: A Mach 1.22 shock in air strikes a cylinder of helium, and a jet of air pierces it. The upper half is computed.
# After Quirk and Karni (1996), J. Fluid Mech. 318, in units of the diameter and of the air at rest.

equations:
  type: two-fluid
  fluids: [{ gamma: 1.648 }, { gamma: 1.4 }]

mesh:
  box: { x: [-1, 3], y: [0, 0.89], cells: [36, 8] }

define:
  shocked: x < -0.7

# Fluid 1 is the helium, and alpha1 is its share of the volume.
initial:
  rho1: 0.182
  rho2: if(shocked, 1.3764, 1)
  alpha1: hypot(x, y) < 0.5
  u: if(shocked, 0.3947, 0)
  v: 0
  p: if(shocked, 1.5698, 1)

boundaries: { left: outflow, right: outflow, default: wall }

adapt: { maxLevel: 3 }
time: { end: 3 }
output: { every: 1, fields: [alpha1, rho, schlieren, level] }
