# A plane blast with a pressure ratio of 1e9, in a channel.
equations: { type: euler, gamma: 1.4 }
mesh:
  box: { x: [0, 1], y: [0, 0.06], cells: [50, 3] }
exact:
  riemann: { x: 0.5, left: { rho: 1, u: 0, p: 1e3 }, right: { rho: 1, u: 0, p: 1e-6 } }
boundaries: { left: outflow, right: outflow, default: wall }
adapt: { maxLevel: 2 }
time: { end: 0.012 }
