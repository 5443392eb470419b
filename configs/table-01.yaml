# yaml-language-server: $schema=config.schema.json
name: table-1
title: Results on random CSPLib instances
instances: csplib-easy
seeds: 11
# Fitted to the paper, whose 600 s these steps stand for: see docs/reproduction.md#readings.
workLimit: 27M
parameters: { propagation: room, neighborhoodSize: 4, countWork: calls-and-fails }
kind: time-ranges
