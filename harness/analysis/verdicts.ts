// The verdict on each configuration of a table against one of them, with Holm's correction; in a pool, Bonferroni's.
import type { Configuration } from '../experiment/recipe.js';
import { DEFAULT_MARGIN } from '../experiment/table.js';
import { isRevisionOf, testSettingsOf, unlikeUnits, workUnitOf, type Comparison } from './comparison.js';
import type { Evidence, Question } from './group-sequential.js';
import { ALPHA, holm } from './inference.js';
import { verdictOf, type Verdict } from './rule.js';

interface Judged {
  /** Undefined before the configuration has a seed, or a look, finished. */
  readonly verdict?: Verdict;
  readonly question: Question;
}

export const NO_VERDICT: Verdict = { outcome: 'unclear', reason: 'unlike units' };

/** The verdicts of comparisons that are made together, with Holm's correction. */
export function judgeTogether(
  comparisons: readonly Comparison[],
  margin: number,
  rivals = comparisons.length,
): Verdict[] {
  const adjusted = holm(comparisons.map(({ p }) => p));
  return comparisons.map((comparison, c) => verdictOf(comparison, adjusted[c], margin, rivals));
}

/** One entry per configuration, and none for the configuration `against`. */
export function judgeRows(evidence: Evidence, against = evidence.table.reference): (Judged | undefined)[] {
  const { rows, pool, name, margin = DEFAULT_MARGIN } = evidence.table;
  const base: Configuration = evidence.configurationOf(against);
  const unlike = (row: number): boolean => unlikeUnits(evidence.configurationOf(row), base);
  const rivals = [...rows.keys()].filter((row) => row !== against && !unlike(row)).length;
  const workUnit = workUnitOf(base, evidence.table.budget);
  const answers = rows.map(({ label }, row) => {
    if (row === against) return undefined;
    const compare = evidence.testFor(evidence.configurationOf(row), base);
    return evidence.ask(`${label} (${name})`, [row, against], ([own, other], { share }) => {
      if (unlike(row)) return { settled: true, verdict: NO_VERDICT };
      const atLook = compare(own, other, testSettingsOf(evidence.table, ALPHA * share));
      const revised = isRevisionOf(evidence.configurationOf(row), base);
      const comparison = { ...atLook, p: Math.min(1, atLook.p / share), revised, workUnit };
      // In a pool, configurations stop at different looks, so each gets an equal part of alpha (Bonferroni).
      const verdict = verdictOf(comparison, Math.min(1, comparison.p * rivals), margin, rivals);
      return { settled: verdict.outcome !== 'unclear', verdict, comparison };
    });
  });
  const comparisons = pool ? [] : answers.flatMap((answer) => answer?.found?.comparison ?? []);
  const together = new Map(judgeTogether(comparisons, margin, rivals).map((verdict, c) => [comparisons[c], verdict]));
  return answers.map((answer) => {
    if (!answer) return undefined;
    const { found, question } = answer;
    return { question, verdict: (found?.comparison && together.get(found.comparison)) ?? found?.verdict };
  });
}
