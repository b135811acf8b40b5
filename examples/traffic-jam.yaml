title: A jam on a ring of roads
description: Two roads merge, and the jam on the one that must give way backs up through the fork before it.
# After Naumann, Kolb and Semplice (2018), Appl. Math. Comput. 325.

equations: traffic

mesh:
  network:
    edges:
      - { name: upper, from: fork, to: merge, length: 0.2, cells: 80 }
      - { name: main, from: merge, to: fork, length: 0.2, cells: 80 }
      - { name: lower, from: fork, to: merge, length: 0.2, cells: 80 }
    nodes:
      fork: { shares: { upper: 0.7, lower: 0.3 } }
      merge: { priorities: { upper: 0.2, lower: 0.8 } }

# x is the distance along an edge.
initial:
  rho: if(edge == main, 0.5, if(edge == upper, if(x < 0.05, 0.35, 0.9), if(x < 0.05, 0.15, 0.85)))

time: { end: 0.15 }
output:
  lines:
    main: { from: [0, main], to: [0.2, main] }
