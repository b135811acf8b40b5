title: Airfoil at Re = 5000
description: Laminar flow past a NACA 0012 at Mach 0.5, which separates near the trailing edge. The drag coefficient is about 0.0555.

equations: { type: navier-stokes, viscosity: 1/5000 }

mesh:
  domain:
    outline: { name: far, center: [0.5, 0], radius: 50 }
    holes:
      - { name: airfoil, points: example:naca0012.dat, smooth: true, size: 0.0008 + 0.005 * sqrt(abs(x)) }
    # The boundary layer grows as sqrt(x).
    size: 0.0012 + 0.006 * sqrt(clamp(x, 0, 1)) + 0.14 * hypot(x - clamp(x, 0, 1.2), max(0, abs(y) - min(0.07, 0.2 * sqrt(max(x, 0)))))
    shape: hybrid

define:
  pressure: 1 / (1.4 * 0.5^2)

initial: { rho: 1, u: 1, v: 0, p: pressure }

boundaries:
  airfoil: no-slip
  far: { type: farfield, rho: 1, u: 1, v: 0, p: pressure }

time: { steady: true }

output:
  fields: [mach]
  forces: [airfoil]
  reference: { rho: 1, u: 1, p: pressure, center: [0.25, 0] }
