# yaml-language-server: $schema=config.schema.json
name: table-10
title: Modifying the shift walking parameter
instances: hard12
seeds: 5
timeLimit: 10
rows:
  - { label: Allowed, parameters: { shiftWalking: allowed } }
  - { label: Forbidden, parameters: { shiftWalking: forbidden } }
