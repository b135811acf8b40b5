title: Cylinder at Mach 0.1
description: Inviscid flow round a cylinder has no drag. What is left is error, which the low-Mach correction lowers. The upper half is computed.
# After Simmonds, Tsoutsanis and Gaylard (2016). The stream has rho = u = 1 and the diameter is 1, so the drag
# coefficient is 4 times the force on this half. Compare with --set scheme.lowMach=none.

equations: { type: euler, gamma: 1.4 }

mesh:
  domain:
    outline:
      - { name: axis, from: [-10, 0], to: [-0.5, 0] }
      - { name: cylinder, to: [0.5, 0], center: [0, 0], clockwise: true }
      - { name: axis, to: [10, 0] }
      - { name: far, to: [-10, 0], center: [0, 0] }
    size: 0.08 * hypot(x, y)
    shape: hybrid

define:
  pressure: 1 / (1.4 * 0.1^2)

initial: { rho: 1, u: 1, v: 0, p: pressure }

boundaries:
  far: { type: farfield, rho: 1, u: 1, v: 0, p: pressure }
  default: wall

scheme: { lowMach: all }
time: { steady: { tolerance: 1e-5 } }
output: { forces: [cylinder], fields: [p, mach] }
