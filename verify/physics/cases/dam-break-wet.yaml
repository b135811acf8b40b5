# Stoker's solution for depths of 1 and 0.1: a rarefaction, a plateau and a bore.
equations: { type: shallow-water, g: 1 }
mesh:
  box: { x: [-1, 1], cells: 200 }
define:
  # The root of 2 (1 - sqrt(h)) = (h - 0.1) sqrt((h + 0.1) / (0.2 h)).
  plateau: 0.39617481679944
  speed: 2 * (1 - sqrt(plateau))
  ahead: x > t * plateau * speed / (plateau - 0.1)
  ray: clamp(x / max(t, 1e-30), -1, speed - sqrt(plateau))
exact:
  h: if(ahead, 0.1, (2 - ray)^2 / 9)
  u: if(ahead, 0, 2 * (1 + ray) / 3)
  v: 0
boundaries: { default: wall }
time: { end: 0.6 }
