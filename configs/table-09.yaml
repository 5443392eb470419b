# yaml-language-server: $schema=config.schema.json
# "carseq run" takes this file as it stands. "carseq reproduce 9" gives other numbers: it uses more seeds, and the
# propagation, neighborhoodSize and work limit that were fitted to the paper. See ../docs/reproduction.md#readings.
name: table-9
title: Modifying the block walking parameter
instances: hard12
seeds: 5
timeLimit: 10
rows:
  - { label: Allowed, parameters: { blockWalking: allowed } }
  - { label: Forbidden, parameters: { blockWalking: forbidden } }
