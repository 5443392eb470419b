# yaml-language-server: $schema=config.schema.json
name: table-10
title: Modifying the shift walking parameter
instances: hard12
seeds: 11
# Fitted to the paper, whose 600 s these steps stand for: see docs/reproduction.md#readings.
workLimit: 27M
parameters: { propagation: room, neighborhoodSize: 4, countWork: calls-and-fails }
rows:
  - { label: Allowed, parameters: { shiftWalking: allowed } }
  - { label: Forbidden, parameters: { shiftWalking: forbidden } }
