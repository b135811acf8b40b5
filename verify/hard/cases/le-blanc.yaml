# Le Blanc's tube in a channel: ratios of 1e3 in density and 1e9 in pressure.
equations: { type: euler, gamma: 5/3 }
mesh:
  box: { x: [0, 9], y: [0, 0.3], cells: [90, 3] }
exact:
  riemann: { x: 3, left: { rho: 1, u: 0, p: 0.2 / 3 }, right: { rho: 1e-3, u: 0, p: 2e-10 / 3 } }
boundaries: { left: outflow, right: outflow, default: wall }
adapt: { maxLevel: 2 }
time: { end: 6 }
