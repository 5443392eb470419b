# yaml-language-server: $schema=config.schema.json
# Renault's 80 production days. Needs "carseq instances fetch roadef-a roadef-b roadef-x".
name: roadef
objective: roadef
instances: [roadef-a, roadef-b, roadef-x]
solver: fast
seeds: 1
timeLimit: 10
