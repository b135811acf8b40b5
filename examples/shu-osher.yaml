title: Shock and entropy wave
description: A Mach 3 shock runs through a sine wave of density and leaves short waves that test a scheme's resolution.
# Shu and Osher (1989), J. Comput. Phys. 83.

equations: { type: euler, gamma: 1.4 }

mesh:
  box: { x: [-5, 5], cells: 200 }

initial:
  rho: if(x < -4, 3.857143, 1 + 0.2 * sin(5*x))
  u: if(x < -4, 2.629369, 0)
  p: if(x < -4, 31/3, 1)

boundaries:
  left: { type: state, rho: 3.857143, u: 2.629369, p: 31/3 }
  right: wall

adapt: { maxLevel: 4 }
time: { end: 1.8 }
