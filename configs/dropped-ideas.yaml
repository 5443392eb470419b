# yaml-language-server: $schema=config.schema.json
name: dropped-ideas
title: What the paper tried and dropped
instances: hard12
seeds: 11
# Fitted to the paper, whose 600 s these steps stand for: see docs/reproduction.md#readings.
workLimit: 27M
parameters: { propagation: room, neighborhoodSize: 4, countWork: calls-and-fails }
rows:
  - { label: Full }
  # Section 3
  - { label: Random neighbourhood alone, parameters: { neighborhoods: [random] } }
  - { label: Interval neighbourhood alone, parameters: { neighborhoods: [interval] } }
  - { label: Tail optimisation, parameters: { tailOptimization: yes } }
  - { label: Swap search, parameters: { swapSearch: yes } }
  - { label: Circle optimisation, parameters: { circleOptimization: yes } }
  - { label: Growing neighbourhood, parameters: { growingNeighborhood: yes } }
  # Section 4
  - { label: Depth-first block search, parameters: { blockSearch: dfs } }
  - { label: Smallest blocks first, parameters: { blockOrder: smallest } }
  - { label: Random block order, parameters: { blockOrder: random } }
  - { label: Changing block size, parameters: { changingBlockSize: yes } }
  # Section 5
  - { label: Growing shift, parameters: { growingShift: yes } }
