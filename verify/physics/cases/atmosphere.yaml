# An atmosphere in balance. The defaults are isothermal; `density` and `pressure` may be any equilibrium of `phi`.
define:
  phi: x + y
  pressure: exp(-1.21 * phi)
  density: 1.21 * pressure
  wind: 0
equations:
  type: euler
  gravity: { potential: phi, equilibrium: { rho: density, u: wind, p: pressure } }
mesh:
  box: { x: [0, 1], y: [0, 1], cells: 12 }
exact: { rho: density, u: wind, v: 0, p: pressure }
boundaries: { left: exact, right: outflow, default: wall }
time: { end: 1 }
