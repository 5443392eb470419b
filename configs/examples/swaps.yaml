# yaml-language-server: $schema=../config.schema.json
# A solver module against the paper's method. Needs "carseq instances fetch csplib-easy".
instances: csplib-easy
seeds: 3
timeLimit: 5
solvers:
  swaps: { module: ./swaps.ts }
grid:
  solver: [paper, swaps]
