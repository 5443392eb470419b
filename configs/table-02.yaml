# yaml-language-server: $schema=config.schema.json
name: table-2
title: Results on hard CSPLib instances
instances: csplib-hard
seeds: 11
# Fitted to the paper, whose 600 s these steps stand for: see docs/reproduction.md#readings.
workLimit: 27M
parameters: { propagation: room, neighborhoodSize: 4, countWork: calls-and-fails, stepsPerIteration: 36 }
kind: per-instance
# A run that stops at a proved bound has the same stalls and time to best as one that uses up its limit.
bounds: true
grid:
  solver: [paper, rcomet]
