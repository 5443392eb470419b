# yaml-language-server: $schema=config.schema.json
# "carseq run" takes this file as it stands. "carseq reproduce race" gives other numbers: it uses more seeds, and the
# propagation, neighborhoodSize and work limit that were fitted to the paper. See ../docs/reproduction.md#readings.
# Not a table of the paper. Tables 2 and 3 have too few instances without stalls to test its claims about RComet.
name: rcomet-race
title: The portfolio and RComet on the hard twelve
instances: hard12
seeds: 5
timeLimit: 10
grid:
  solver: [paper, rcomet]
