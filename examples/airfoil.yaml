title: Transonic airfoil
description: A NACA 0012 at Mach 0.8 and 1.25 degrees, meshed from its list of points, with a shock on its upper side.
# For a polar: shockmesh sweep airfoil --vary define.alpha=0,1,2,3

equations: { type: euler, gamma: 1.4 }

mesh:
  domain:
    outline: { name: far, center: [0.5, 0], radius: 20 }
    holes:
      - { name: airfoil, points: example:naca0012.dat, smooth: true, rotate: -1.25 }
    size: min(0.005 + 0.12 * hypot(x, y), 0.02 + 0.2 * hypot(x - clamp(x, 0, 1), max(0, abs(y) - 0.1)))

define:
  alpha: 1.25
  # The mesh is turned by 1.25 degrees, and the stream by the rest.
  turn: (alpha - 1.25) * pi / 180
  pressure: 2 / (1.4 * 0.8^2)

initial: { rho: 2, u: cos(turn), v: sin(turn), p: pressure }

boundaries:
  airfoil: wall
  far: { type: farfield, rho: 2, u: cos(turn), v: sin(turn), p: pressure }

time: { steady: true }

output:
  fields: [mach, p]
  forces: [airfoil]
  reference: { rho: 2, u: cos(turn), v: sin(turn), p: pressure, center: [0.25, 0] }
