title: A cap that sharpens by phi_t + |grad phi|^2 / 2 = 0
define:
  nodes: 41
  h: 4 / (nodes - 1)
  r: hypot(x, y)
equations: { type: hamilton-jacobi, controls: { a: [-2, 2], b: [-2, 2] }, dynamics: [-a, -b], cost: (a^2 + b^2) / 2 }
mesh:
  box: { x: [-2 - h / 2, 2 + h / 2], y: [-2 - h / 2, 2 + h / 2], cells: nodes }
initial: { phi: 'max(1 - r^2, 0)' }
# At t = 0.5.
exact: { phi: 'max(1 - r, 0)^2' }
boundaries: { default: outflow }
scheme: { integrator: euler }
scaling: none
time: { end: 0.5, dt: 1.25 * h }
