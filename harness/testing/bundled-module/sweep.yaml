instances: i.txt
seeds: 1
workLimit: 5
solver: mine
solvers:
  mine: { module: ./mine.mjs }
