# yaml-language-server: $schema=../config.schema.json
# Races a MiniZinc model against the built-in solvers. Needs minizinc with Gecode on the PATH.
name: minizinc
kind: per-instance
instances:
  - generate: { cars: 40, options: 5, configurations: 12, count: 4, seed: 1 }
seeds: 1
timeLimit: 3
bounds: yes
solvers:
  gecode:
    command: [minizinc, --solver, gecode, --intermediate, --random-seed, '{seed}', stalls.mzn, '{instanceDzn}']
grid:
  solver: [paper, rcomet, fast, gecode]
