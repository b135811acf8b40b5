# A quarter of Noh's cylindrical implosion: cold gas falls on the origin, and a shock of infinite strength runs out.
equations: { type: euler, gamma: 5/3 }
mesh:
  box: { x: [0, 1], y: [0, 1], cells: 12 }
define:
  r: hypot(x, y)
  shocked: r < t / 3
exact:
  rho: if(shocked, 16, 1 + t / r)
  u: if(shocked, 0, -x / r)
  v: if(shocked, 0, -y / r)
  p: if(shocked, 16 / 3, 1e-6)
boundaries: { left: wall, bottom: wall, default: exact }
adapt: { maxLevel: 2 }
time: { end: 2 }
