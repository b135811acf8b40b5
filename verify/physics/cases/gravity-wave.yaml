# A wave far from the isothermal state that the scheme is balanced about.
define:
  z: x + y - 2 * t
equations:
  type: euler
  gravity:
    potential: x + y
    equilibrium: { rho: exp(-(x + y) / 2.5) / 2.5, p: exp(-(x + y) / 2.5) }
mesh:
  box: { x: [0, 2], y: [0, 2], cells: 40 }
exact:
  rho: 1 + 0.2 * sin(pi * z)
  u: 1
  v: 1
  p: 4.5 - z + cos(pi * z) / (5 * pi)
boundaries: { default: exact }
scaling: none
scheme: { flux: rusanov, limiter: none }
time: { end: 0.1 }
