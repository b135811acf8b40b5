# A wave far from the isothermal state that the scheme is balanced about.
define:
  z: x - t
  temperature: 3.506757
equations:
  type: euler
  gravity:
    potential: x
    equilibrium: { rho: exp(-x / temperature) / temperature, p: exp(-x / temperature) }
mesh:
  box: { x: [0, 2], cells: 160 }
exact:
  rho: 1 + 0.2 * sin(5 * pi * z)
  u: 1
  p: 4.5 - z + cos(5 * pi * z) / (25 * pi)
boundaries: { default: exact }
scaling: none
scheme: { flux: rusanov, limiter: none }
time: { end: 0.1, cfl: 0.45 }
