# yaml-language-server: $schema=config.schema.json
# A clear gain is decided on few runs, which say little of its size. These tables measure it on all the instances.
name: future-factors
instances:
  - perron-shaw#carseq_100_*
  - generate:
      {
        cars: 100,
        options: 8,
        configurations: 20,
        seed: 14,
        count: 96,
        threshold: 0.8,
        feasible: yes,
        feasibleWork: 3000,
      }
seeds: 2
timeLimit: 0.2
grid:
  valueOrder: [random, shu, dhu, ssu, dsu, ded]
tables:
  - name: future-factors-room
    title: The factor of each heuristic, with the look-ahead on room
  - name: future-factors-windows
    title: The factor of each heuristic, without the look-ahead
    parameters: { propagation: windows }
