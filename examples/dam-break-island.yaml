title: Dam break round an island
description: A bore runs across a shallow lake, climbs an island, and closes behind it.

define:
  ground: 1.2 * exp(-((x - 14)^2 + y^2) / 5)
  surface: if(x < 6, 1.5, 0.4)

equations: { type: shallow-water, g: 9.81, bed: ground }

mesh:
  box: { x: [0, 24], y: [-6, 6], cells: [64, 32] }

# Where the depth is 0 the land is dry.
initial: { h: 'max(0, surface - ground)', u: 0, v: 0 }

boundaries: { right: outflow, default: wall }

adapt: { maxLevel: 2 }
time: { end: 4 }

output:
  every: 1
  probes: { lee: [17, 0] }
