title: Frontogenesis
description: A steady vortex winds a smooth front into a spiral. The exact solution is known.
# Davies-Jones (1985), J. Atmos. Sci. 42; as in Semplice, Coco and Russo (2016), J. Sci. Comput. 66.

define:
  r: max(hypot(x, y), 1e-12)
  # The angular speed. The greatest speed is 1.
  omega: tanh(r) / cosh(r)^2 / (0.385 * r)

equations:
  type: advection
  velocity: [-omega * y, omega * x]

mesh:
  box: { x: [-4, 4], y: [-4, 4], cells: [64, 64] }

# At t = 0 this is also the initial state.
exact:
  u: -tanh(y/2 * cos(omega * t) - x/2 * sin(omega * t))

boundaries: { default: exact }

adapt: { maxLevel: 2 }
time: { end: 4 }
output: { every: 1 }
