# Gas between a plate at rest and one that slides, warmed by its own friction. The run starts from the exact profile
# and lasts six decay times of the slowest mode, so that it ends on the scheme's own.
equations: { type: navier-stokes, gamma: 1.4, viscosity: 0.1, prandtl: 0.72 }
define:
  rows: 8
  # The slope of the temperature at the lower plate; 0 makes the profile that of an adiabatic one.
  slope: 0.2
  temperature: 1 + slope * y - 0.72 / 7 * y^2
mesh:
  box: { x: [0, 4 / rows], y: [0, 1], cells: [4, rows] }
  periodic: [[left, right]]
exact: { rho: 1 / temperature, u: y, v: 0, p: 1 }
boundaries:
  bottom: { type: no-slip, temperature: temperature }
  top: { type: no-slip, u: 1, temperature: temperature }
time: { end: 6 }
output: { forces: [bottom] }
