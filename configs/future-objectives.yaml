# yaml-language-server: $schema=config.schema.json
# The paper's first open question: how do stalls and violations relate? Each run stops at its proved optimum.
name: future-objectives
instances: [csplib-hard, gagne]
seeds: 3
timeLimit: 1
goal: optimal
tables:
  - name: future-orders-stalls
    title: The best orders of each model, by their stalls
    solver: fast
    compareBy: stalls
    reference: objective=stalls
    goal: solved
    bounds: yes
    grid: { objective: [stalls, windows, excess] }
  - name: future-orders-windows
    title: The best orders of each model, by their windows
    solver: fast
    compareBy: windows
    reference: objective=windows
    goal: solved
    bounds: yes
    grid: { objective: [stalls, windows, excess] }
  - name: future-orders-excess
    title: The best orders of each model, by their excess
    solver: fast
    compareBy: excess
    reference: objective=excess
    goal: solved
    bounds: yes
    grid: { objective: [stalls, windows, excess] }
  - name: future-paper-lines
    title: The lines of the paper's solver, to be counted under each model
    solver: paper
  - name: future-solvers-stalls
    title: The solvers under stalls
    objective: stalls
    grid: { solver: [paper, rcomet, fast] }
  - name: future-rivals-stalls
    title: The other two against each other under stalls
    objective: stalls
    grid: { solver: [rcomet, fast] }
  - name: future-solvers-windows
    title: The solvers under windows
    objective: windows
    grid: { solver: [paper, rcomet, fast] }
  - name: future-rivals-windows
    title: The other two against each other under windows
    objective: windows
    grid: { solver: [rcomet, fast] }
  - name: future-solvers-excess
    title: The solvers under excess
    objective: excess
    grid: { solver: [paper, rcomet, fast] }
  - name: future-rivals-excess
    title: The other two against each other under excess
    objective: excess
    grid: { solver: [rcomet, fast] }
