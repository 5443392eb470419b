# yaml-language-server: $schema=config.schema.json
name: table-8
title: Modifying the LNS walking parameter
instances: hard12
seeds: 5
timeLimit: 10
rows:
  - { label: Allowed, parameters: { lnsWalking: allowed } }
  - { label: Forbidden, parameters: { lnsWalking: forbidden } }
