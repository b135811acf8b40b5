# Still water over a hill, which is an island if it is higher than 1.
define:
  height: 1.5
  ground: height * exp(-20 * ((x - 0.5)^2 + (y - 0.5)^2))
equations: { type: shallow-water, g: 1, bed: ground }
mesh:
  box: { x: [0, 1], y: [0, 1], cells: 12 }
initial: { h: 'max(0, 1 - ground)', u: 0, v: 0 }
boundaries:
  left: { type: state, h: 1 - ground, u: 0, v: 0 }
  right: outflow
  default: wall
time: { end: 1 }
