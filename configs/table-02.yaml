# yaml-language-server: $schema=config.schema.json
name: table-2
title: Results on hard CSPLib instances
instances: csplib-hard
seeds: 5
timeLimit: 10
kind: per-instance
# A run that stops at a proved bound has the same stalls and time to best as one that uses up its limit.
bounds: true
grid:
  solver: [paper, rcomet]
