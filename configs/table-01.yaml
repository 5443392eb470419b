# yaml-language-server: $schema=config.schema.json
# "carseq run" takes this file as it stands. "carseq reproduce 1" gives other numbers: it uses more seeds, and the
# propagation, neighborhoodSize and work limit that were fitted to the paper. See ../docs/reproduction.md#readings.
name: table-1
title: Results on random CSPLib instances
instances: csplib-easy
seeds: 5
timeLimit: 10
kind: time-ranges
