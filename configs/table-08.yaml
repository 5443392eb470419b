# yaml-language-server: $schema=config.schema.json
# "carseq run" on this file uses the solver's defaults and the limit below. "carseq reproduce 8" gives other numbers: it
# sets propagation, neighborhoodSize and a work limit as fitted to the paper. See ../docs/reproduction.md#readings.
name: table-8
title: Modifying the LNS walking parameter
instances: hard12
seeds: 5
timeLimit: 10
rows:
  - { label: Allowed, parameters: { lnsWalking: allowed } }
  - { label: Forbidden, parameters: { lnsWalking: forbidden } }
