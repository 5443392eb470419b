// An LP-based decomposition heuristic (a matheuristic of our own) around the local search of `fast`.
//
// The local search first runs on the whole instance. If it misses the target, we solve the flow relaxation
// (bound/flow.ts), round its cycles down and fix their cars. The search sequences the few cars that remain, the core,
// and cycle-insertion.ts puts the cycles back. Rounds of such cores alternate with search on the whole instance.
//
// All budgets are in moves, so the clock never steers the search.
import seedrandom from 'seedrandom';
import { buildAutomaton, edgeCosts } from '../bound/automaton.js';
import { solveFlow } from '../bound/flow.js';
import { isSmall, type KernelSearch } from '../kernel/kernel.js';
import type { Parameters } from '../parameters.js';
import type { Model } from '../problem/model.js';
import type { Monitor, Solver } from '../solver.js';
import { insertCycles, splitOffCycles } from './cycle-insertion.js';

/** The moves of the first search. A large instance gets fewer, since each move costs more and gains less. */
const FIRST_PHASE = { maxMoves: 100_000, timesCars: 3e7 };
/** The relaxation is abandoned after about a second's worth of edge scans, since it yields no sequence meanwhile. */
const FLOW_LIMITS = { states: 40_000, groups: 100, effort: 4e8 };
/** For each core of a round, the cars that the cycles release to it. The smallest cores are solved soonest. */
const EXTRA_CORE_CARS = [0, 0, 60, 0, 0, 0, 150, 0];
const MOVES_PER_CAR = 100;

interface Incumbent {
  readonly sequence: Uint16Array;
  readonly cost: number;
}

class Run {
  work = 0;
  best: Incumbent = { sequence: new Uint16Array(), cost: Infinity };
  private calls = 0;
  private timedOut = false;

  constructor(
    private readonly kernel: KernelSearch,
    private readonly model: Model,
    private readonly parameters: Parameters,
    private readonly seed: number,
    private readonly monitor: Monitor,
  ) {}

  readonly expired = (): boolean => (this.timedOut ||= this.monitor.expired());

  get finished(): boolean {
    return this.timedOut || this.best.cost <= this.monitor.target || this.work >= this.monitor.workLimit;
  }

  /** Each call after the first counts as a move, so that a work limit ends any run. */
  private callKernel(
    model: Model,
    moves: number,
    target: number,
    improved: Monitor['improved'],
    start?: Uint16Array,
  ): void {
    const seed = this.calls++ === 0 ? this.seed : `${this.seed} ${this.calls}`;
    if (this.calls > 1) this.work++;
    const workLimit = Math.min(Math.ceil(moves), this.monitor.workLimit - this.work);
    const made = this.kernel(
      model,
      this.parameters,
      seed,
      { workLimit, target, expired: this.expired, improved },
      start,
    );
    this.work += made;
  }

  searchCore(core: Model, moves: number, target: number): Incumbent {
    let found: Incumbent | undefined;
    this.callKernel(core, moves, target, (sequence, _, cost) => (found = { sequence: sequence.slice(), cost }));
    return found as Incumbent;
  }

  searchWhole(moves: number, start?: Uint16Array): void {
    const improved: Monitor['improved'] = (sequence, work, cost) => {
      if (cost >= this.best.cost) return;
      this.best = { sequence: sequence.slice(), cost };
      this.monitor.improved(sequence, this.work + work, cost);
    };
    this.callKernel(this.model, moves, this.monitor.target, improved, start);
  }

  resumeWhole(moves: number): void {
    if (!this.finished) {
      this.searchWhole(
        moves,
        this.best.sequence.filter((group) => group < this.model.groups.length),
      );
    }
  }
}

/** Returns once the run is finished, the relaxation's bound is met, or the relaxation has no cycle to fix. */
function searchByDecomposition(run: Run, model: Model, seed: number): void {
  const automaton = run.finished ? undefined : buildAutomaton(model, FLOW_LIMITS.states, run.expired);
  const flow = automaton && solveFlow(model, automaton, run.expired, FLOW_LIMITS.effort);
  if (!automaton || !flow?.cycles.some(({ times }) => times >= 1)) return;
  const graph = { model, automaton, costs: edgeCosts(model, automaton) };
  const lowerBound = model.allowsStalls ? Math.ceil(flow.cost - 1e-3) : 0;
  const random = seedrandom.alea(`cores ${seed}`);
  for (let round = 1; !run.finished && run.best.cost > lowerBound; round++) {
    const before = run.work;
    for (const cars of EXTRA_CORE_CARS) {
      const split = splitOffCycles(model, flow, cars, random);
      if (run.finished || run.best.cost <= lowerBound || split.core.cars === 0) continue;
      const moves = MOVES_PER_CAR * split.core.cars * Math.sqrt(round);
      const { sequence, cost } = run.searchCore(split.core, moves, Math.max(0, lowerBound - split.cost));
      const maxExtraCost = run.best.cost - 1 - split.cost - cost;
      const order = run.finished ? undefined : insertCycles(graph, split, sequence, maxExtraCost, run.expired);
      if (order) run.searchWhole(0, order);
    }
    // The longer the cores fail, the larger the whole instance's share of the moves.
    run.resumeWhole(((run.work - before) * Math.min(1, 500 / model.cars) * Math.sqrt(round)) / 4);
  }
}

export function withDecomposition(kernel: KernelSearch): Solver['search'] {
  return (model, parameters, seed, monitor, start) => {
    // Under violations every class fits everywhere, so only short windows leave few enough states.
    const suited = model.groups.length <= FLOW_LIMITS.groups && (model.allowsStalls || isSmall(model));
    if (!parameters.flow || !suited) return kernel(model, parameters, seed, monitor, start);
    const run = new Run(kernel, model, parameters, seed, monitor);
    run.searchWhole(Math.min(FIRST_PHASE.maxMoves, FIRST_PHASE.timesCars / model.cars), start);
    searchByDecomposition(run, model, seed);
    run.resumeWhole(Infinity);
    return run.work;
  };
}
