title: A wave in a network of channels
description: A hump of water in one channel runs out through the junctions at both its ends.
# After Naumann, Kolb and Semplice (2018), Appl. Math. Comput. 325.

equations: { type: shallow-water, g: 1 }

define:
  density: 800 # Cells per unit of length.

mesh:
  network:
    edges:
      - { name: AB, from: A, to: B, length: 0.1, cells: 0.1 * density }
      - { name: BC, from: B, to: C, length: 0.05, cells: 0.05 * density }
      - { name: BD, from: B, to: D, length: 0.05, cells: 0.05 * density }
      - { name: BE, from: B, to: E, length: 0.15, cells: 0.15 * density }
      - { name: CD, from: C, to: D, length: 0.05, cells: 0.05 * density }
      - { name: DE, from: D, to: E, length: 0.05, cells: 0.05 * density }
      - { name: EA, from: E, to: A, length: 0.05, cells: 0.05 * density }

# x is the distance along an edge.
initial:
  h: 0.3 + if(edge == AB, 0.03 * sin(pi * x / 0.1)^4, 0)
  u: 0

time: { end: 0.2 }
output:
  every: 0.1
  probes: { gauge: [0.025, CD] }
