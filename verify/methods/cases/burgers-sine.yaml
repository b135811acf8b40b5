title: A sine that steepens, by the staggered central scheme
equations: burgers
define:
  cells: 80
mesh:
  box: { x: [-1, 1], cells: cells }
  periodic: [[left, right]]
initial: { u: 1 + sin(pi * x) / 2 }
scaling: none
time: { end: 0.33, stepping: staggered, dt: 2 * 0.66 * 0.48 * 2 / cells }
