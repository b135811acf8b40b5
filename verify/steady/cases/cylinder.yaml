# A cylinder at Mach 0.2. Its steady wake is unstable from Re = 47 on.
define: { Re: 100, pressure: 1 / (1.4 * 0.2^2) }
equations: { type: navier-stokes, viscosity: 1 / Re }
mesh:
  domain:
    outline: { name: far, center: [5, 0], radius: 40 }
    holes: [{ name: cylinder, center: [0, 0], radius: 0.5, size: 0.06 }]
    size: min(0.06 + 0.17 * (hypot(x, y) - 0.5), 0.17 + 0.2 * hypot(x - clamp(x, 0, 6), max(0, abs(y) - 0.8)))
initial: { rho: 1, u: 1, v: 0.3 * exp(-((x - 1.5)^2 + y^2)), p: pressure }
boundaries: { cylinder: no-slip, far: { type: farfield, rho: 1, u: 1, v: 0, p: pressure } }
time: { steady: true }
output: { forces: [cylinder], reference: { rho: 1, u: 1, p: pressure } }
