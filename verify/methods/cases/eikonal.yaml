title: An eikonal equation with a cost that varies
define:
  nodes: 126
  h: 2 * pi / (nodes - 1)
equations:
  type: hamilton-jacobi
  controls: { a: [-2, 2] }
  dynamics: -a
  cost: a^2 / 2 - sin(x) + (9/8 + (t^2 - 3*t) / 2) * cos(x)^2
mesh:
  box: { x: [-h / 2, 2 * pi - h / 2], cells: nodes - 1 }
  periodic: [[left, right]]
exact: { phi: (1.5 - t) * sin(x) }
scaling: none
time: { end: 0.5, dt: h }
