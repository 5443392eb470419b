# yaml-language-server: $schema=config.schema.json
# "carseq run" takes this file as it stands. "carseq reproduce 5" gives other numbers: it uses more seeds, and the
# propagation, neighborhoodSize and work limit that were fitted to the paper. See ../docs/reproduction.md#readings.
name: table-5
title: Modifying the maximum block size
instances: hard12
seeds: 5
timeLimit: 10
grid:
  maxBlockSize: [5, 8, 10, 12, 15, 18, 20, 22]
