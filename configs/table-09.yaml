# yaml-language-server: $schema=config.schema.json
name: table-9
title: Modifying the block walking parameter
instances: hard12
seeds: 5
timeLimit: 10
rows:
  - { label: Allowed, parameters: { blockWalking: allowed } }
  - { label: Forbidden, parameters: { blockWalking: forbidden } }
