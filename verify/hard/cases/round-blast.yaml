# A round blast with a pressure ratio of 1e9 in a closed box, until its reflections have crossed.
equations: { type: euler, gamma: 1.4 }
mesh:
  box: { x: [-1, 1], y: [-1, 1], cells: 12 }
initial: { rho: 1, u: 0, v: 0, p: 'if(hypot(x, y) < 0.3, 1e3, 1e-6)' }
boundaries: { default: wall }
adapt: { maxLevel: 2 }
time: { end: 0.1 }
