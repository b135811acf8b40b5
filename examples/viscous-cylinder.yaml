title: Cylinder at Re = 40
description: Steady viscous flow at Mach 0.2, with a closed eddy behind the body. The upper half is computed.
# The stream has rho = u = 1 and the diameter is 1, so the drag coefficient is 4 times the force on this half.

equations: { type: navier-stokes, viscosity: 1/40 }

mesh:
  domain:
    outline:
      - { name: axis, from: [-30, 0], to: [-0.5, 0] }
      - { name: cylinder, to: [0.5, 0], center: [0, 0], clockwise: true, size: 0.06 }
      - { name: axis, to: [30, 0] }
      - { name: far, to: [-30, 0], center: [0, 0] }
    size: 0.06 + 0.16 * max(0, hypot(x - clamp(x, 0, 1.5), y) - 0.5)
    shape: hybrid

define:
  pressure: 1 / (1.4 * 0.2^2)

initial: { rho: 1, u: 1, v: 0, p: pressure }

boundaries:
  cylinder: no-slip
  axis: wall
  far: { type: farfield, rho: 1, u: 1, v: 0, p: pressure }

time: { steady: true }
output: { forces: [cylinder], fields: [u, vorticity] }
