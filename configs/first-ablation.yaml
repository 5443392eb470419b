# yaml-language-server: $schema=config.schema.json
name: first-ablation
title: Removing methods from the portfolio
instances:
  - generate:
      {
        cars: 100,
        options: 8,
        configurations: 20,
        count: 12,
        seed: 1,
        threshold: 0.7,
        feasible: yes,
        feasibleWork: 3000,
      }
seeds: 3
timeLimit: 0.12
grid:
  methods: [LNS+Block+Shift, LNS+Block, LNS+Shift, LNS, Block+Shift]
