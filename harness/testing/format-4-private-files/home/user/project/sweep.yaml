instances: i.txt
seeds: 1
workLimit: 999
solvers:
  typed: { module: ./typed.mts, files: [model.txt] }
  leaky: { module: ./leaky.mjs, files: [~/licences/solver.lic] }
grid: { solver: [typed, leaky] }
