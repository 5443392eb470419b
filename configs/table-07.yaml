# yaml-language-server: $schema=config.schema.json
name: table-7
title: Modifying the shift length
instances: hard12
seeds: 5
timeLimit: 10
grid:
  maxShiftLength: 5 to 50 by 5
