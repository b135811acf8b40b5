title: Colliding blast waves
description: Two strong shocks, from pressure ratios of 100,000 and 10,000, collide between walls.
# Woodward and Colella (1984), J. Comput. Phys. 54.

equations: { type: euler, gamma: 1.4 }

mesh:
  box: { x: [0, 1], cells: 200 }

initial:
  rho: 1
  u: 0
  p: if(x < 0.1, 1000, if(x < 0.9, 0.01, 100))

boundaries: { default: wall }

adapt: { maxLevel: 4 }
time: { end: 0.038 }
