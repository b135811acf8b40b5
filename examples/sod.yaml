title: Sod's shock tube
description: A rarefaction, a contact and a shock in one dimension, beside the exact solution.
# Sod (1978), J. Comput. Phys. 27.

equations: { type: euler, gamma: 1.4 }

mesh:
  box: { x: [0, 1], cells: 100 }

initial:
  rho: if(x < 0.5, 1, 0.125)
  u: 0
  p: if(x < 0.5, 1, 0.1)

# The exact solution for these states and gamma = 1.4, until the shock leaves at t = 0.285.
define:
  pStar: 0.30313017805064685 # the pressure and the speed between the waves
  uStar: 0.9274526200489499
  rhoShocked: 0.125 * (60*pStar + 1) / (10*pStar + 6)
  shockSpeed: rhoShocked * uStar / (rhoShocked - 0.125)
  ray: (x - 0.5) / max(t, 1e-30)
  speed: clamp((sqrt(1.4) + ray) / 1.2, 0, uStar)
  expansion: 1 - 0.2 * speed / sqrt(1.4)

exact:
  rho: if(ray < uStar, expansion^5, if(ray < shockSpeed, rhoShocked, 0.125))
  u: if(ray < shockSpeed, speed, 0)
  p: if(ray < shockSpeed, expansion^7, 0.1)

boundaries: { default: outflow }

adapt: { maxLevel: 3 }
time: { end: 0.2 }
