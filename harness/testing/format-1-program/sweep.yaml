instances: [/home/user/project/i.txt]
seeds: 2
timeLimit: 5
solver: mine
solvers:
  mine:
    command: [./solve.sh, '{model}', '{scratch}', '{seed}']
    env: { KEY: MADE_UP_SECRET }
grid: { model: [/home/user/project/model.txt] }
