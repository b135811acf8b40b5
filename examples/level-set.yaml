title: A drop in a vortex
description: A vortex draws a circle out into a spiral and winds it back. phi is kept a distance to the zero contour.
# After Enright, Fedkiw, Ferziger and Mitchell (2002), J. Comput. Phys. 183.

define:
  turn: cos(pi * t / 4)

equations:
  type: hamilton-jacobi
  velocity: [-sin(pi * x)^2 * sin(2 * pi * y) * turn, sin(pi * y)^2 * sin(2 * pi * x) * turn]
  reinitialize: { every: 0.5 }

mesh:
  box: { x: [0, 1], y: [0, 1], cells: 160 }

initial:
  phi: (x - 0.5)^2 + (y - 0.75)^2 - 0.15^2

boundaries: { default: outflow }
time: { end: 4 }
output: { every: 1 }
