# yaml-language-server: $schema=config.schema.json
name: table-1
title: Results on random CSPLib instances
instances: csplib-easy
seeds: 5
timeLimit: 10
kind: time-ranges
