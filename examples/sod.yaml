title: Sod's shock tube
description: A rarefaction, a contact and a shock in one dimension, beside the exact solution.
# Sod (1978), J. Comput. Phys. 27.

equations: { type: euler, gamma: 1.4 }

mesh:
  box: { x: [0, 1], cells: 100 }

# The exact solution for these two states. At t = 0 it is also the initial state.
exact:
  riemann:
    x: 0.5
    left: { rho: 1, u: 0, p: 1 }
    right: { rho: 0.125, u: 0, p: 0.1 }

boundaries: { default: outflow }

adapt: { maxLevel: 3 }
time: { end: 0.2 }
