# yaml-language-server: $schema=config.schema.json
# "carseq run" takes this file as it stands. "carseq reproduce 6" gives other numbers: it uses more seeds, and the
# propagation, neighborhoodSize and work limit that were fitted to the paper. See ../docs/reproduction.md#readings.
name: table-6
title: Modifying the fail limit
instances: hard12
seeds: 5
timeLimit: 10
grid:
  failLimit: 20 to 130 by 10
