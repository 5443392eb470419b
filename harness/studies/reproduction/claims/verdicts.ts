// Tests each claim under each reading of the paper, with a group-sequential test (analysis/group-sequential.ts). A claim on
// speed is tested both in seconds and in method calls.
import { unlikeUnits } from '../../../analysis/comparison.js';
import type { TestSettings } from '../../../analysis/differences.js';
import { Evidence, type Question } from '../../../analysis/group-sequential.js';
import { ALPHA } from '../../../analysis/inference.js';
import { hasErrors, type Sample } from '../../../analysis/sample.js';
import type { Experiment } from '../../../experiment/experiment.js';
import { DEFAULT_MARGIN } from '../../../experiment/table.js';
import type { StoredRuns } from '../../../store/results.js';
import type { Run } from '../../../store/run-table.js';
import { labelOf, rowFor, type Variant } from '../variants.js';
import { censorAtWork, commonWorkLimit } from '../work-censoring.js';
import { CLAIMS, type Claim } from './claims.js';
import { POOL_PREFIX } from './pools.js';
import { FAILURE_MODES, SPEED_RULES, type FailureMode, type RuleResult } from './rules.js';

export type Finding =
  | 'holds'
  | FailureMode
  | 'not replicated'
  | 'depends on the reading'
  | 'depends on the engine'
  | 'not claimed'
  | 'undecided';

/** The result for one pair of configurations. */
export interface Test extends RuleResult {
  readonly own: string;
  readonly other: string;
  readonly instances: number;
  readonly seeds: number;
}

/** A claim under one reading, in one unit: seconds, calls or steps. */
export interface Case {
  readonly reading: string;
  readonly clock: string;
  readonly holds?: boolean;
  readonly failureMode?: FailureMode;
  readonly tests: readonly Test[];
  readonly questions: readonly Question[];
}

export interface TestedClaim {
  readonly claim: Claim;
  readonly finding: Finding;
  /** The best-fitting reading first. */
  readonly cases: readonly Case[];
  readonly questions: readonly Question[];
}

/** Where a claim is tested. */
interface Setting {
  readonly evidence: Evidence;
  readonly reading: string;
  /** Whether timed runs are measured in method calls. */
  readonly inCalls: boolean;
}

function rowOf({ evidence, reading }: Omit<Setting, 'inCalls'>, variant: Variant): number {
  const { label } = rowFor(variant, reading);
  return evidence.table.rows.findIndex((row) => row.label === label);
}

/** The readings are taken from the tables, so that a folder is analysed under those with which it was run. */
function settingsOf(claim: Claim, evidences: readonly Evidence[]): Setting[] {
  return evidences
    .filter(({ table }) => table.name.startsWith(POOL_PREFIX + claim.pool))
    .flatMap((evidence) => {
      const { rows, budget } = evidence.table;
      const readings = new Set(rows.flatMap(({ label }) => /propagation=.*/.exec(label)?.[0] ?? []));
      const countsCalls =
        budget.unit === 'seconds' &&
        rows.some((_, row) => evidence.configurationOf(row).parameters.countWork === 'calls');
      const clocks = countsCalls && SPEED_RULES.includes(claim.rule) ? [false, true] : [false];
      return [...readings].flatMap((reading) => clocks.map((inCalls) => ({ evidence, reading, inCalls })));
    })
    .filter((setting) => claim.pairs.flat().every((variant) => rowOf(setting, variant) >= 0));
}

function inCallsOf(samples: Sample[], settings: TestSettings): [Sample, Sample, TestSettings] {
  const limit = commonWorkLimit(samples.flat(2).map(({ run }) => run as Run));
  return [
    censorAtWork(samples[0], limit),
    censorAtWork(samples[1], limit),
    { ...settings, budget: { unit: 'work', limit } },
  ];
}

/** With `classifyFailure`, a failed claim gets more runs until its failure mode is known. */
function testCase(claim: Claim, setting: Setting, classifyFailure: boolean): Case {
  const { evidence, reading, inCalls } = setting;
  const { budget } = evidence.table;
  const answers = claim.pairs.map((pair) => {
    const rows = pair.map((variant) => rowOf(setting, variant));
    const unlike = unlikeUnits(evidence.configurationOf(rows[0]), evidence.configurationOf(rows[1]));
    return evidence.ask(claim.claim, rows, ([own, other], { instances, share }) => {
      const obstacle = unlike
        ? 'not compared, since the two count work in different units'
        : [own, other].some(hasErrors) && 'not compared, since runs ended in errors';
      // An intersection–union test: the claim needs every pair, so no correction for multiplicity is due.
      const settings = { budget, alpha: ALPHA * share, margin: DEFAULT_MARGIN };
      const apply = (): RuleResult => {
        const [a, b, termsInUnit] = inCalls ? inCallsOf([own, other], settings) : [own, other, settings];
        return claim.rule(a, b, termsInUnit, evidence.instances.length);
      };
      const result: RuleResult = obstacle ? { figures: obstacle } : apply();
      const { holds, failureMode, mayBeSmall } = result;
      const explained = !classifyFailure || (failureMode !== undefined && !mayBeSmall);
      const settled = !!obstacle || holds === true || (holds === false && explained);
      return { ...result, own: labelOf(pair[0]), other: labelOf(pair[1]), instances, seeds: own[0].length, settled };
    });
  });
  const failing = answers.filter(({ found }) => found?.holds === false);
  return {
    reading,
    clock: inCalls ? 'calls' : budget.unit === 'seconds' ? 'seconds' : 'steps',
    holds: failing.length > 0 ? false : answers.every(({ found }) => found?.holds) || undefined,
    failureMode: FAILURE_MODES.findLast((one) => failing.some(({ found }) => found?.failureMode === one)),
    tests: answers.flatMap(({ found }) => found ?? []),
    // Once one pair fails, the others need no more runs.
    questions: answers.flatMap((answer) =>
      answer.question.open && failing.length > 0 && !failing.includes(answer) ? [] : answer.question,
    ),
  };
}

/** The way in which all these cases fail, if there is one. */
function sharedMode([{ failureMode }, ...others]: readonly Case[]): FailureMode | undefined {
  return others.every((other) => other.failureMode === failureMode) ? failureMode : undefined;
}

function findingOf(cases: readonly Case[]): Finding {
  const disagreeWithin = (key: 'reading' | 'clock'): boolean =>
    cases.some((one) => one.holds && cases.some((other) => other.holds === false && other[key] === one[key]));
  if (disagreeWithin('clock')) return 'depends on the reading';
  if (disagreeWithin('reading')) return 'depends on the engine';
  if (cases.every(({ holds }) => holds)) return 'holds';
  if (cases.some(({ holds }) => holds !== false)) return 'undecided';
  // One reading alone cannot show that the opposite is true of the paper's solver.
  const mode = sharedMode(cases);
  const isTooStrong = mode === 'reversed' && cases.every(({ reading }) => reading === cases[0].reading);
  return mode === undefined || isTooStrong ? 'not replicated' : mode;
}

/**
 * Gives cases that have all failed more runs, until it is known how. That takes many, so it goes case by case, and
 * stops once they cannot all fail in the same way.
 */
function classifyFailures(claim: Claim, settings: readonly Setting[], failed: readonly Case[]): Case[] {
  const cases = [...failed];
  for (const [c, setting] of settings.entries()) {
    const longer = testCase(claim, setting, true);
    // The decision of the first look that gave one stands.
    cases[c] = longer.holds === false ? longer : { ...failed[c], questions: longer.questions };
    if (longer.questions.some(({ open }) => open) || !sharedMode(cases.slice(0, c + 1))) break;
  }
  return cases;
}

/** The claims about the paper's tables in the experiment; without such a table, all that the pools can test. */
export function testClaims(experiment: Experiment, stored: StoredRuns): TestedClaim[] {
  const evidences = experiment.tables.map((table) => new Evidence(experiment, table, stored));
  const present = (config: string): boolean => experiment.tables.some(({ name }) => name === config.replace('-0', '-'));
  const aboutTables = CLAIMS.filter(({ configs }) => configs.some(present));
  return (aboutTables.length > 0 ? aboutTables : CLAIMS).flatMap((claim) => {
    const settings = settingsOf(claim, evidences);
    if (settings.length === 0) return [];
    const decided = settings.map((setting) => testCase(claim, setting, false));
    const hasFailed = !claim.open && decided.every(({ holds }) => holds === false);
    const cases = hasFailed ? classifyFailures(claim, settings, decided) : decided;
    const finding = claim.open ? 'not claimed' : findingOf(cases);
    // Further runs cannot undo a disagreement between two cases.
    const isConditional = finding === 'depends on the reading' || finding === 'depends on the engine';
    const questions = cases.flatMap((one) => one.questions).filter(({ open }) => !open || !isConditional);
    return { claim, finding, cases, questions };
  });
}
