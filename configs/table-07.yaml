# yaml-language-server: $schema=config.schema.json
# "carseq run" on this file uses the solver's defaults and the limit below. "carseq reproduce 7" gives other numbers: it
# sets propagation, neighborhoodSize and a work limit as fitted to the paper. See ../docs/reproduction.md#readings.
name: table-7
title: Modifying the shift length
instances: hard12
seeds: 5
timeLimit: 10
grid:
  maxShiftLength: 5 to 50 by 5
