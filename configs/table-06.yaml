# yaml-language-server: $schema=config.schema.json
name: table-6
title: Modifying the fail limit
instances: hard12
seeds: 5
timeLimit: 10
grid:
  failLimit: 20 to 130 by 10
