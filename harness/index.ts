// The public API.
export type { Bound, BoundOptions } from '../solver/bound/bound.js';
export { checkBound as checkCertificate, type Certificate } from '../solver/bound/certificate.js';
export type { Counters } from '../solver/counters.js';
export { defineSolver, type SolverModule, type SolverRun } from '../solver/module.js';
export type { Parameters } from '../solver/parameters.js';
export { definePortfolio } from '../solver/portfolio/define.js';
export type { OfferOptions, PortfolioDefinition, PortfolioSearch } from '../solver/portfolio/search.js';
export type { MethodCounts } from '../solver/portfolio/statistics.js';
export { check, type SequenceCheck } from '../solver/problem/checker.js';
export { dayOf, identsOf, sequenceOfIdents, plantOrder } from '../solver/problem/day.js';
export { InputError } from '../solver/problem/errors.js';
export { parseInstances } from '../solver/problem/formats/parse.js';
export { toCsplib, toMinizinc } from '../solver/problem/formats/write.js';
export type { CarClass, Day, DayInstance, Instance, Sequence, Option, Parts } from '../solver/problem/instance.js';
export type { Costs, Objective } from '../solver/problem/objective.js';
export { carsOf, fits, insertStalls, Order } from '../solver/problem/order.js';
export type { Solution, SolveOptions } from '../solver/solve.js';
export type { Improvement } from '../solver/timekeeper.js';
export type { ExperimentConfig } from './config/schema.js';
export type { SeriesOptions as GenerateOptions } from './instances/generated.js';
export { readInstance, readInstances } from './instances/read.js';
export {
  runExperiment,
  tune,
  type ExperimentOptions,
  type ExperimentResult,
  type SolvedByTime,
  type TuneOptions,
  type TuneResult,
} from './api/experiment.js';
export { compare, type CompareOptions, type CompareResult } from './api/compare.js';
export { openResults, type OpenedResults, type RowSummary, type StoredRun } from './api/results.js';
export { generate, lowerBound, solve } from './api/solve.js';
