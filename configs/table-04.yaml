# yaml-language-server: $schema=config.schema.json
name: table-4
title: Removing methods from the portfolio of algorithms
instances: hard12
seeds: 11
# Fitted to the paper, whose 600 s these steps stand for: see docs/reproduction.md#readings.
workLimit: 27M
parameters: { propagation: room, neighborhoodSize: 4, countWork: calls-and-fails }
rows:
  - { label: Full, parameters: { methods: [lns, block, shift] } }
  - { label: Block + Shift, parameters: { methods: [block, shift] } }
  - { label: LNS + Shift, parameters: { methods: [lns, shift] } }
  - { label: LNS + Block, parameters: { methods: [lns, block] } }
  - { label: LNS, parameters: { methods: [lns] } }
  - { label: Block, parameters: { methods: [block] } }
  - { label: Shift, parameters: { methods: [shift] } }
