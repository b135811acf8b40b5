title: The unit circle, as the zero contour of a function that is no distance
equations: { type: hamilton-jacobi, reinitialize: { iterations: 50 } }
mesh:
  box: { x: [-2, 2], y: [-2, 2], cells: 100 }
initial: { phi: '((x - 1)^2 + (y - 1)^2 + 0.1) * (hypot(x, y) - 1)' }
exact: { phi: 'hypot(x, y) - 1' }
boundaries: { default: outflow }
time: { end: 0 }
