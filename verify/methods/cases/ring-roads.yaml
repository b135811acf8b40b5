title: Free flow round a ring of roads
equations: traffic
define:
  cells: 10
  L: 0.2
  phase: pi * (if(edge == main, x, x + L) - t) / L
mesh:
  network:
    edges:
      - { name: main, from: merge, to: fork, length: L, cells: cells }
      - { name: upper, from: fork, to: merge, length: L, cells: cells }
      - { name: lower, from: fork, to: merge, length: L, cells: cells }
    nodes:
      fork: { shares: { upper: 0.7, lower: 0.3 } }
exact:
  rho: if(edge == main, 1, if(edge == upper, 0.7, 0.3)) * (0.2 + 0.15 * sin(phase - sin(phase) / pi))
time: { end: 0.4, dt: L / cells / 2 }
