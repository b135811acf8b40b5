title: Sphere at Mach 2
description: A bow shock stands ahead of a sphere, on hexahedra. A quarter is computed. The exact pressure at the nose is 5.64.

equations: { type: euler, gamma: 1.4 }

mesh: { file: example:sphere.msh.gz }

initial: { rho: 1.4, u: 2, v: 0, w: 0, p: 1 }

boundaries:
  stream: { type: state, rho: 1.4, u: 2, v: 0, w: 0, p: 1 }
  outlet: outflow
  default: wall

time: { steady: true }

output:
  formats: [vtu, png]
  fields: [p, mach]
  forces: [sphere]
  probes: { nose: [-0.501, 0.001, 0.001] }
  slices:
    symmetry: { point: [0, 0, 0], normal: [0, 0, 1] }
