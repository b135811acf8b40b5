title: A swimmer in a current
description: From within the zero contour, a swimmer can reach an island by the time shown, and keep clear of two rocks.
# Test 5 of Carlini, Ferretti, Preda and Semplice: Zermelo's problem with obstacles.

define:
  island: 20 * min(hypot(x - 1, y) - 0.25, 0.25)
  rocks: max(-0.2, 20 * (0.2 - max(abs(x - 0.3), abs(y - 0.4))), 20 * (0.2 - max(abs(x + 1), abs(y + 1.5))))

equations:
  type: hamilton-jacobi
  controls: { heading: angle }
  dynamics: [2 - y^2 / 2 + cos(heading), sin(heading)]
  target: island
  obstacle: rocks

mesh:
  box: { x: [-3, 2], y: [-2, 2], cells: [100, 80] }

initial: { phi: island }
boundaries: { default: outflow }
time: { end: 3, dt: 0.05 }
output: { every: 0.5 }
