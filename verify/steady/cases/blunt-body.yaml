# Mach 20 flow on a cylinder, on 80 x 30 quadrilaterals that Gmsh makes from the file beside this one.
equations: euler
mesh: { file: blunt-body.msh.gz }
initial: { rho: 1.4, u: 20, v: 0, p: 1 }
boundaries: { body: wall, out: outflow, in: { type: state, rho: 1.4, u: 20, v: 0, p: 1 } }
time: { steady: { tolerance: 1e-8 }, maxSteps: 300 }
