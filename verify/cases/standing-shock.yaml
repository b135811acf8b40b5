# Semplice, Coco and Russo (2016), Fig. 9: a sine wave steepens into a shock that stands at x = 0 from t = 1/pi.
equations: burgers
mesh:
  box: { x: [-1, 1], cells: 16 }
  periodic: [[left, right]]
initial: { u: -sin(pi * x) }
scaling: none
scheme: { reconstruction: cweno, order: 3, flux: rusanov, limiter: none, weighting: 0, epsilon: h }
adapt: { mode: redo, coarsen: 1/16, jump: 0 }
time: { end: 0.35, cfl: 0.5 }
