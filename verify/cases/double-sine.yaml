# Clain, Diot and Loubère (2010), Tables 4 to 6.
equations: { type: advection, velocity: [2, 1] }
mesh:
  box: { x: [0, 1], y: [0, 1], cells: 80 }
  periodic: [[left, right], [bottom, top]]
exact:
  u: sin(2*pi * (x - 2*t)) * sin(2*pi * (y - t))
scaling: none
scheme: { reconstruction: linear, flux: rusanov, integrator: ssp-rk3 }
# A step of h/6.
time: { end: 2, cfl: 0.5 }
