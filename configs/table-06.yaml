# yaml-language-server: $schema=config.schema.json
# "carseq run" on this file uses the solver's defaults and the limit below. "carseq reproduce 6" gives other numbers: it
# sets propagation, neighborhoodSize and a work limit as fitted to the paper. See ../docs/reproduction.md#readings.
name: table-6
title: Modifying the fail limit
instances: hard12
seeds: 5
timeLimit: 10
grid:
  failLimit: 20 to 130 by 10
