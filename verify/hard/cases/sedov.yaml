# A quarter of Sedov's cylindrical blast wave. With this energy the shock reaches r = 1 at t = 1.
equations: { type: euler, gamma: 1.4 }
mesh:
  box: { x: [0, 1.2], y: [0, 1.2], cells: 8 }
define: { energy: 0.979264, core: 0.05 }
initial: { rho: 1, u: 0, v: 0, p: 'if(hypot(x, y) < core, (gamma - 1) * energy / (pi * core^2), 1e-8)' }
boundaries: { default: wall }
adapt: { maxLevel: 3 }
time: { end: 1 }
