# A nozzle with a standing shock, on 120 x 6 quadrilaterals. Quasi-1D theory gives a mass flow of 0.03424.
equations: euler
mesh: { file: nozzle.msh.gz }
initial: { rho: 1, u: 0, v: 0, p: 1 }
boundaries:
  in: { type: subsonic-inflow, rho: 1, u: 0, v: 0, p: 1 }
  out: { type: subsonic-outflow, p: 0.6784 }
  default: wall
time: { steady: { tolerance: 1e-8 }, maxSteps: 300 }
output: { forces: [in, out], reference: { rho: 1, u: 1, p: 1 } }
