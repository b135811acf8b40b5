title: Implosion
description: A converging Mach 1.22 shock strikes a rippled core of light gas, whose ripples grow into spikes and bubbles.
# Farmakis, Tsoutsanis and Nogueira (2020), Comput. Methods Appl. Mech. Eng. 363, section 3.4.
# The published speed is 2% above that of the jump conditions; the paper's r < 1.5 for the shocked gas is a misprint.

equations: { type: euler, gamma: 1.4 }

define:
  r: max(hypot(x, y), 1e-12)
  shocked: r > 1.5
  core: r < 1 + 0.033 * sin(12 * atan2(y, x))

mesh:
  domain:
    outline: { name: rim, center: [0, 0], radius: 3 }
    size: 0.05 + 0.1 * max(0, r - 1.3)
    shape: hybrid

initial:
  rho: if(shocked, 1.3764, if(core, 0.2, 1))
  u: if(shocked, -0.4021 * x / r, 0)
  v: if(shocked, -0.4021 * y / r, 0)
  p: if(shocked, 1.5698, 1)

boundaries: { rim: wall }

adapt: { maxLevel: 2 }
time: { end: 2 }
output: { every: 0.25 }
