title: A slow shock
description: A shock that creeps across the cells leaves waves behind it with most Riemann solvers. The central scheme needs none.
# LeVeque (2002), Finite Volume Methods for Hyperbolic Problems.

equations: { type: euler, gamma: 1.4 }

mesh:
  box: { x: [-1, 1], cells: 256 }

exact:
  riemann:
    x: 0
    left: { rho: 1, u: 3.44, p: 1 }
    right: { rho: 3.86, u: 0.81, p: 10.33 }

boundaries: { default: outflow }
time: { end: 0.8, stepping: staggered }
