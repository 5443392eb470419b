# yaml-language-server: $schema=config.schema.json
# "carseq run" takes this file as it stands. "carseq reproduce 2" gives other numbers: it uses more seeds, and the
# propagation, neighborhoodSize and work limit that were fitted to the paper. See ../docs/reproduction.md#readings.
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
