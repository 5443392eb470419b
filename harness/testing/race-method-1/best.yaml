# The winner of carseq tune. Its paths start at "folder", which starts at this file.
instances:
  - generate:
      cars: 40
      options: 5
      configurations: 12
      count: 12
      threshold: 0.9
seeds: 2
name: space-best
folder: ..
workLimit: 300
solver: paper
parameters:
  methods: lns+block+shift
  failLimit: 108
  maxBlockSize: 12
