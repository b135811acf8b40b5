title: Wedge at Mach 2
description: A steady oblique shock stands on a ramp of 10 degrees. The exact pressure behind it is 1.7066.

equations: { type: euler, gamma: 1.4 }

mesh:
  domain:
    outline:
      - { name: floor, from: [0, 0], to: [0.5, 0] }
      - { name: ramp, to: [1.5, tan(pi / 18)] }
      - { name: outlet, to: [1.5, 1] }
      - { name: stream, to: [0, 1] }
      - { name: stream, to: [0, 0] }
    size: 0.025

initial: { rho: 1.4, u: 2, v: 0, p: 1 }

boundaries:
  stream: { type: farfield, rho: 1.4, u: 2, v: 0, p: 1 }
  outlet: outflow
  default: wall

time: { steady: true }
output: { forces: [ramp], fields: [p, mach] }
