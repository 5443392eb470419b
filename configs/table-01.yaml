# yaml-language-server: $schema=config.schema.json
# "carseq run" on this file uses the solver's defaults and the limit below. "carseq reproduce 1" gives other numbers: it
# sets propagation, neighborhoodSize and a work limit as fitted to the paper. See ../docs/reproduction.md#readings.
name: table-1
title: Results on random CSPLib instances
instances: csplib-easy
seeds: 5
timeLimit: 10
kind: time-ranges
