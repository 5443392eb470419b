# yaml-language-server: $schema=config.schema.json
# "carseq run" takes this file as it stands. "carseq reproduce 3" gives other numbers: it uses more seeds, and the
# propagation, neighborhoodSize and work limit that were fitted to the paper. See ../docs/reproduction.md#readings.
name: table-3
title: Results on hard random instances
instances:
  # By the filter that the paper prints, which keeps more instances that need stalls than its generator's did.
  - generate: { cars: 100, options: 8, configurations: 20, count: 20, seed: 2004 }
seeds: 5
timeLimit: 10
kind: per-instance
# A run that stops at a proved bound has the same stalls and time to best as one that uses up its limit.
bounds: true
grid:
  solver: [paper, rcomet]
