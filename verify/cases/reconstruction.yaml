# Cell means of a function, to be reconstructed and probed at t = 0.
equations: burgers
mesh:
  box: { x: [0, 1], cells: 3 }
initial: { u: 0 }
boundaries: { default: outflow }
scaling: none
scheme: { reconstruction: cweno, order: 3, limiter: none, weighting: 0 }
time: { maxSteps: 1 }
