title: A smooth mixture of two gases in a uniform stream
equations:
  type: two-fluid
  fluids: [{ gamma: 1.4 }, { gamma: 1.66 }]
mesh:
  box: { x: [0, 1], y: [0, 1], cells: 16 }
  periodic: [[left, right], [bottom, top]]
exact: { rho1: 7, rho2: 1, alpha1: 0.5 + 0.25 * sin(2 * pi * (x - t - 0.5)), u: 1, v: 0, p: 1 / 1.4 }
scheme: { reconstruction: dg }
time: { end: 10 }
