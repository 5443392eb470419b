# yaml-language-server: $schema=config.schema.json
name: table-5
title: Modifying the maximum block size
instances: hard12
seeds: 5
timeLimit: 10
grid:
  maxBlockSize: [5, 8, 10, 12, 15, 18, 20, 22]
