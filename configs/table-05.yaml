# yaml-language-server: $schema=config.schema.json
# "carseq run" on this file uses the solver's defaults and the limit below. "carseq reproduce 5" gives other numbers: it
# sets propagation, neighborhoodSize and a work limit as fitted to the paper. See ../docs/reproduction.md#readings.
name: table-5
title: Modifying the maximum block size
instances: hard12
seeds: 5
timeLimit: 10
grid:
  maxBlockSize: [5, 8, 10, 12, 15, 18, 20, 22]
