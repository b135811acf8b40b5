title: A simple wave that steepens, in a gas whose speed of sound is about 1 / eps
equations: { type: isentropic, gamma: 2, kappa: 1 / eps^2 }
define:
  eps: 0.8
  wave: sin(2 * pi * x / 5)
  density: (1 + (gamma - 1) * eps * wave / (2 * sqrt(gamma)))^(2 / (gamma - 1))
mesh:
  box: { x: [-2.5, 2.5], cells: 160 }
  periodic: [[left, right]]
initial: { rho: density, u: wave }
time: { end: 0.3, stepping: all-mach }
