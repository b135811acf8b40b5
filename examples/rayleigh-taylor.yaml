title: Rayleigh-Taylor instability
description: Heavy gas rests on light gas, sinks into it and rolls up into a mushroom.
# After Shi, Zhang and Shu (2003), J. Comput. Phys. 186, with gravity pointing down.

equations:
  type: euler
  gamma: 5/3
  gravity: { potential: y }

mesh:
  box: { x: [0, 0.25], y: [0, 1], cells: [8, 32] }

define:
  density: if(y > 0.5, 2, 1)
  pressure: 2 - density * (y - 0.5)

initial:
  rho: density
  u: 0
  v: 0.025 * sqrt(gamma * pressure / density) * cos(8 * pi * x) * sin(pi * y)^6
  p: pressure

boundaries: { default: wall }

adapt: { maxLevel: 3 }
time: { end: 2.25 }
output: { every: 0.75 }
