# yaml-language-server: $schema=config.schema.json
name: table-7
title: Modifying the shift length
instances: hard12
seeds: 11
# Fitted to the paper, whose 600 s these steps stand for: see docs/reproduction.md#readings.
workLimit: 27M
parameters: { propagation: room, neighborhoodSize: 4, countWork: calls-and-fails }
grid:
  maxShiftLength: 5 to 50 by 5
