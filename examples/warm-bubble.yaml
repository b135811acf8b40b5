title: Warm bubble
description: Air 5 K warmer than its surroundings rises through an atmosphere at rest. The right half is computed, in SI units.

define:
  cp: 1004.5
  # Exner's function, for a potential temperature of 300 K.
  exner: 1 - 9.81 * y / (cp * 300)
  pressure: 1e5 * exner^3.5
  density: pressure / (287 * 300 * exner)
  warming: 2.5 * (1 + cos(pi * min(1, hypot(x, y - 300) / 200)))

# The scheme holds the equilibrium to round-off, so the small departures from it are not lost in its error.
equations:
  type: euler
  gravity:
    potential: 9.81 * y
    equilibrium: { rho: density, p: pressure }

mesh:
  box: { x: [0, 500], y: [0, 1000], cells: [25, 50] }

initial: { rho: density * 300 / (300 + warming), u: 0, v: 0, p: pressure }
boundaries: { default: wall }

scheme: { lowMach: all }
time: { end: 150 }
output: { every: 50, fields: [v, vorticity] }
