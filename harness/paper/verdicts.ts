// Judges each claim under each reading of the paper.
import { unlikeUnits } from '../analysis/comparison.js';
import { Evidence, type Question } from '../analysis/evidence.js';
import { ALPHA } from '../analysis/inference.js';
import { hasErrors } from '../analysis/sample.js';
import type { Experiment } from '../experiment/experiment.js';
import { DEFAULT_MARGIN } from '../experiment/table.js';
import type { StoredRuns } from '../store/results.js';
import { CLAIMS, labelOf, readingsOf, rowFor, type Claim, type Variant } from './claims.js';
import { POOL_PREFIX } from './pools.js';
import type { Finding } from './rules.js';

export interface Test extends Finding {
  readonly own: string;
  readonly other: string;
  readonly instances: number;
  readonly seeds: number;
}

export interface Reading {
  readonly name: string;
  readonly holds?: boolean;
  readonly tests: readonly Test[];
}

export interface ClaimVerdict {
  readonly claim: string;
  readonly section: string;
  readonly verdict: 'confirmed' | 'contradicted' | 'depends on the reading' | 'not enough evidence';
  readonly readings: readonly Reading[];
  readonly questions: readonly Question[];
}

function judgeReading(claim: Claim, reading: Variant, evidence: Evidence): Reading & { questions: Question[] } {
  const { rows, budget } = evidence.table;
  const answers = claim.pairs.map((pair) => {
    const indices = pair.map((variant) => rows.findIndex(({ label }) => label === rowFor(variant, reading).label));
    const unlike = unlikeUnits(evidence.setupOf(indices[0]), evidence.setupOf(indices[1]));
    return evidence.ask(claim.claim, indices, ([own, other], { instances, share }) => {
      const obstacle = unlike
        ? 'not compared, since a work limit counts unlike steps'
        : [own, other].some(hasErrors) && 'not compared, since runs ended in errors';
      // A claim needs each of its pairs, so they take no correction for their number.
      const finding: Finding = obstacle
        ? { figures: obstacle }
        : claim.rule(own, other, { budget, alpha: ALPHA * share, margin: DEFAULT_MARGIN }, evidence.instances.length);
      const names = { own: labelOf(pair[0]), other: labelOf(pair[1]) };
      return {
        ...finding,
        ...names,
        instances,
        seeds: own[0].length,
        settled: !!obstacle || finding.holds !== undefined,
      };
    });
  });
  const contradicted = answers.some(({ found }) => found?.holds === false);
  return {
    name: labelOf(reading),
    holds: contradicted ? false : answers.every(({ found }) => found?.holds) || undefined,
    tests: answers.flatMap(({ found }) => found ?? []),
    // One contradiction is enough, and the other pairs need no more runs.
    questions: answers.map(({ question }) => question).filter(({ open }) => !(open && contradicted)),
  };
}

function verdictOf(readings: readonly Reading[]): ClaimVerdict['verdict'] {
  const outcomes = new Set(readings.map(({ holds }) => holds));
  if (outcomes.has(true) && outcomes.has(false)) return 'depends on the reading';
  if (outcomes.has(undefined) || outcomes.size === 0) return 'not enough evidence';
  return outcomes.has(true) ? 'confirmed' : 'contradicted';
}

/** A verdict for each claim that goes with the experiment's tables. */
export function judgeClaims(experiment: Experiment, stored: StoredRuns): ClaimVerdict[] {
  const evidences = new Map(experiment.tables.map((table) => [table.name, new Evidence(experiment, table, stored)]));
  const present = (config: string): boolean => evidences.has(config.replace('-0', '-'));
  return CLAIMS.filter(({ configs }) => configs.some(present)).map((claim) => {
    const evidence = evidences.get(POOL_PREFIX + claim.pool);
    const readings = evidence ? readingsOf(claim).map((reading) => judgeReading(claim, reading, evidence)) : [];
    const questions = readings.flatMap((reading) => reading.questions);
    return { claim: claim.claim, section: claim.section, verdict: verdictOf(readings), readings, questions };
  });
}
