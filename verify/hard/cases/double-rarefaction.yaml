# The 1-2-3 problem in a channel: two rarefactions leave a near vacuum between them.
equations: { type: euler, gamma: 1.4 }
mesh:
  box: { x: [0, 1], y: [0, 0.06], cells: [50, 3] }
exact:
  riemann: { x: 0.5, left: { rho: 1, u: -2, p: 0.4 }, right: { rho: 1, u: 2, p: 0.4 } }
boundaries: { left: outflow, right: outflow, default: wall }
adapt: { maxLevel: 2 }
time: { end: 0.15 }
