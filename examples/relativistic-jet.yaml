title: Relativistic jet
description: A light, round jet at 0.99 of the speed of light bores into gas at rest, inside a cocoon and a bow shock.

# With axisymmetric, x runs along the axis and y is the radius.
equations: { type: relativistic, gamma: 5/3, axisymmetric: true }

mesh:
  box: { x: [0, 20], y: [0, 8], cells: [40, 16] }

define:
  pressure: 1.7e-4

initial: { rho: 1, u: 0, v: 0, p: pressure }

boundaries:
  left:
    - { where: y < 1, type: state, rho: 0.01, u: 0.99, v: 0, p: pressure }
    - wall
  bottom: wall
  default: outflow

adapt: { maxLevel: 2 }
time: { end: 40 }
output: { every: 10 }
