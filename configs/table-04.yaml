# yaml-language-server: $schema=config.schema.json
# "carseq run" takes this file as it stands. "carseq reproduce 4" gives other numbers: it uses more seeds, and the
# propagation, neighborhoodSize and work limit that were fitted to the paper. See ../docs/reproduction.md#readings.
name: table-4
title: Removing methods from the portfolio of algorithms
instances: hard12
seeds: 5
timeLimit: 10
rows:
  - { label: Full, parameters: { methods: [lns, block, shift] } }
  - { label: Block + Shift, parameters: { methods: [block, shift] } }
  - { label: LNS + Shift, parameters: { methods: [lns, shift] } }
  - { label: LNS + Block, parameters: { methods: [lns, block] } }
  - { label: LNS, parameters: { methods: [lns] } }
  - { label: Block, parameters: { methods: [block] } }
  - { label: Shift, parameters: { methods: [shift] } }
