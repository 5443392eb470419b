# yaml-language-server: $schema=config.schema.json
name: table-5
title: Modifying the maximum block size
instances: hard12
seeds: 11
# Fitted to the paper, whose 600 s these steps stand for: see docs/reproduction.md#readings.
workLimit: 27M
parameters: { propagation: room, neighborhoodSize: 4, countWork: calls-and-fails }
grid:
  maxBlockSize: [5, 8, 10, 12, 15, 18, 20, 22]
