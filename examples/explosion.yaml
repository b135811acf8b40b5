title: Cylindrical explosion
description: Sod's problem in a disc, on a generated mesh of triangles and quadrilaterals. The waves should stay round.
# Farmakis, Tsoutsanis and Nogueira (2020), Comput. Methods Appl. Mech. Eng. 363, section 3.2.

equations: { type: euler, gamma: 1.4 }

mesh:
  domain:
    outline: { name: rim, center: [0, 0], radius: 1 }
    size: 0.03
    shape: hybrid

define:
  inside: hypot(x, y) < 0.5

initial:
  rho: if(inside, 1, 0.125)
  u: 0
  v: 0
  p: if(inside, 1, 0.1)

boundaries: { rim: outflow }

adapt: { maxLevel: 2 }
time: { end: 0.2 }

output:
  every: 0.05
  lines:
    radius: { from: [0, 0], to: [0.99, 0], points: 300 }
