# yaml-language-server: $schema=config.schema.json
# Not a table of the paper. Tables 2 and 3 have too few instances without stalls to test its claims about RComet.
name: rcomet-race
title: The portfolio and RComet on the hard twelve
instances: hard12
seeds: 11
# Fitted to the paper, whose 600 s these steps stand for: see docs/reproduction.md#readings.
workLimit: 27M
parameters: { propagation: room, neighborhoodSize: 4, countWork: calls-and-fails, stepsPerIteration: 36 }
grid:
  solver: [paper, rcomet]
