# yaml-language-server: $schema=config.schema.json
name: table-6
title: Modifying the fail limit
instances: hard12
seeds: 11
# Fitted to the paper, whose 600 s these steps stand for: see docs/reproduction.md#readings.
workLimit: 27M
parameters: { propagation: room, neighborhoodSize: 4, countWork: calls-and-fails }
grid:
  failLimit: 20 to 130 by 10
