title: Relativistic shock tube
description: Hot gas drives a thin, dense shell into cold gas at 0.714 of the speed of light.
# Behind the shock the exact pressure is 1.445; the shock runs at 0.828.

equations: { type: relativistic, gamma: 5/3 }

mesh:
  box: { x: [0, 1], cells: 100 }

initial:
  rho: if(x < 0.5, 10, 1)
  u: 0
  p: if(x < 0.5, 13.3, 1e-6)

boundaries: { default: outflow }

adapt: { maxLevel: 3 }
time: { end: 0.36 }
