# yaml-language-server: $schema=config.schema.json
name: first-ablation
title: Removing methods from the portfolio
instances:
  - generate:
      {
        cars: 100,
        options: 8,
        configurations: 20,
        count: 10,
        seed: 1,
        threshold: 0.85,
        feasible: yes,
        feasibleWork: 20000,
      }
seeds: 3
timeLimit: 0.24
grid:
  methods: [LNS+Block+Shift, LNS+Block, LNS+Shift, LNS, Block+Shift]
