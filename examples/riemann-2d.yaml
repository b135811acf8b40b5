title: 2D Riemann problem
description: Four constant states give two shocks and two slip lines, which roll up where they meet.
# Configuration 12 of Lax and Liu (1998), SIAM J. Sci. Comput. 19.

equations: { type: euler, gamma: 1.4 }

mesh:
  box: { x: [0, 1], y: [0, 1], cells: [48, 48] }

define:
  east: x > 0.5
  north: y > 0.5

initial:
  rho: if(north and east, 0.5313, if(north or east, 1, 0.8))
  u: if(north and not east, 0.7276, 0)
  v: if(east and not north, 0.7276, 0)
  p: if(north and east, 0.4, 1)

boundaries: { default: outflow }

adapt: { maxLevel: 3 }
time: { end: 0.25 }
output: { every: 0.05 }
