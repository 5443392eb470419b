# yaml-language-server: $schema=config.schema.json
name: table-8
title: Modifying the LNS walking parameter
instances: hard12
seeds: 11
# Fitted to the paper, whose 600 s these steps stand for: see docs/reproduction.md#readings.
workLimit: 27M
parameters: { propagation: room, neighborhoodSize: 4, countWork: calls-and-fails }
rows:
  - { label: Allowed, parameters: { lnsWalking: allowed } }
  - { label: Forbidden, parameters: { lnsWalking: forbidden } }
