title: A hollow that spreads by phi_t + phi_x^2 / 2 = 0
define:
  nodes: 81
  h: 4 / (nodes - 1)
equations: { type: hamilton-jacobi, controls: { a: [-2, 2] }, dynamics: -a, cost: a^2 / 2 }
mesh:
  box: { x: [-2 - h / 2, 2 + h / 2], cells: nodes }
initial: { phi: 'min(-cos(pi * x / 2), 0)' }
boundaries: { default: outflow }
scheme: { integrator: euler }
scaling: none
time: { end: 1, dt: 10 * h }
