# yaml-language-server: $schema=config.schema.json
# "carseq run" takes this file as it stands. "carseq reproduce 7" gives other numbers: it uses more seeds, and the
# propagation, neighborhoodSize and work limit that were fitted to the paper. See ../docs/reproduction.md#readings.
name: table-7
title: Modifying the shift length
instances: hard12
seeds: 5
timeLimit: 10
grid:
  maxShiftLength: 5 to 50 by 5
