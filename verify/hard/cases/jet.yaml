# Half of a plane jet at Mach 2000 against the sound speed of the jet.
equations: { type: euler, gamma: 5/3 }
mesh:
  box: { x: [0, 1], y: [0, 0.25], cells: [20, 5] }
initial: { rho: 0.5, u: 0, v: 0, p: 0.4127 }
boundaries:
  left:
    - { where: y < 0.05, type: state, rho: 5, u: 800, v: 0, p: 0.4127 }
    - { type: state, rho: 0.5, u: 0, v: 0, p: 0.4127 }
  bottom: wall
  default: outflow
adapt: { maxLevel: 2 }
time: { end: 0.001 }
