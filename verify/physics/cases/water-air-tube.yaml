# Water at 10,000 bar expands into air, in SI units.
equations:
  type: two-fluid
  fluids: [{ gamma: 4.4, pInfinity: 6e8 }, { gamma: 1.4 }]
mesh:
  box: { x: [0, 1], cells: 200 }
initial: { rho1: 1000, rho2: 50, alpha1: x < 0.7, u: 0, p: 'if(x < 0.7, 1e9, 1e5)' }
boundaries: { default: outflow }
adapt: { maxLevel: 2 }
time: { end: 2.4e-4 }
