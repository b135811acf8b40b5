title: Double Mach reflection
description: A Mach 10 shock meets a wall at 60 degrees and forms two triple points and a jet along the wall.
# Woodward and Colella (1984), J. Comput. Phys. 54.

equations: { type: euler, gamma: 1.4 }

mesh:
  box: { x: [0, 4], y: [0, 1], cells: [120, 30] }

define:
  # The undisturbed shock starts from the foot of the wall, x = 1/6, and moves at speed 10.
  shocked: x < 1/6 + (y + 20*t) / sqrt(3)

initial: &incident
  rho: if(shocked, 8, 1.4)
  u: if(shocked, 8.25 * cos(pi/6), 0)
  v: if(shocked, -8.25 * sin(pi/6), 0)
  p: if(shocked, 116.5, 1)

boundaries:
  left: { type: state, <<: *incident }
  top: { type: state, <<: *incident }
  bottom:
    - { where: x < 1/6, type: state, <<: *incident }
    - wall
  right: outflow

adapt: { maxLevel: 3 }
time: { end: 0.2 }
output: { every: 0.05 }
