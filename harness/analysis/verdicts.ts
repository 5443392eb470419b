// Each row against its table's reference: better, worse, equivalent, or unclear and why.
import { mean } from 'simple-statistics';
import { DEFAULT_MARGIN } from '../experiment/experiment.js';
import { compareSamples, isAhead, unlikeUnits, type Comparison } from './comparison.js';
import type { Evidence, Question } from './evidence.js';
import { ALPHA, holm, normalQuantile } from './inference.js';

export type Reason = 'unlike units' | 'errors' | 'too few instances' | 'too few runs solve' | 'interval too wide';

export interface Verdict extends Partial<Comparison> {
  readonly outcome: 'better' | 'worse' | 'equivalent' | 'unclear';
  /** Corrected for the rows of the table. */
  readonly pHolm?: number;
  /** Why it is unclear. */
  readonly reason?: Reason;
  /** About how many more instances would decide it four times in five, if the estimate is right. */
  readonly moreInstances?: number;
}

/** P(Z < this) is 80%. */
const POWER = 0.84;

function whyUnclear(comparison: Comparison, margin: number, rivals: number): Pick<Verdict, 'reason' | 'moreInstances'> {
  const { instances, scores, ratio, errors } = comparison;
  if (errors) return { reason: 'errors' };
  // With n instances the least p-value is 2/2^n.
  const fewest = Math.ceil(Math.log2((2 * rivals) / ALPHA));
  const z = normalQuantile(ALPHA / rivals) + POWER;
  const toDiffer = (z ** 2 * mean(scores.map((score) => score ** 2))) / mean([...scores]) ** 2;
  const halfWidth = Math.log(ratio.high / ratio.low) / 2;
  const room = Math.log(margin) - Math.abs(Math.log(ratio.estimate ?? Infinity));
  const toMatch = room > 0 ? instances * ((halfWidth / room) * (1 + POWER / normalQuantile(ALPHA))) ** 2 : Infinity;
  const needed = Math.max(fewest, instances + 1, Math.min(toDiffer || Infinity, toMatch));
  return {
    reason:
      instances < fewest ? 'too few instances' : halfWidth < Infinity ? 'interval too wide' : 'too few runs solve',
    moreInstances:
      needed < Infinity
        ? Number(Math.ceil(needed - instances).toPrecision(2))
        : instances < fewest
          ? fewest - instances
          : undefined,
  };
}

function decide(comparison: Comparison, pHolm: number, margin: number, rivals: number): Verdict {
  const { low, high } = comparison.ratio;
  if (pHolm <= ALPHA) return { ...comparison, pHolm, outcome: isAhead(comparison) ? 'better' : 'worse' };
  if (low >= 1 / margin && high <= margin) return { ...comparison, pHolm, outcome: 'equivalent' };
  return { ...comparison, pHolm, outcome: 'unclear', ...whyUnclear(comparison, margin, rivals) };
}

/**
 * One entry per row, and none for the reference. A row has no decision before it has a seed, or a look, finished.
 * `against` may give each row another to be compared with, or itself for none.
 */
export function judgeRows(
  evidence: Evidence,
  against: (row: number) => number = () => evidence.table.reference,
): ({ decision?: Verdict; question: Question } | undefined)[] {
  const { rows, budget, pool, name, margin = DEFAULT_MARGIN } = evidence.table;
  const unlike = (row: number): boolean => unlikeUnits(evidence.setupOf(row), evidence.setupOf(against(row)));
  const rivals = [...rows.keys()].filter((row) => row !== against(row) && !unlike(row)).length;
  const answers = rows.map(({ label }, row) => {
    if (row === against(row)) return undefined;
    return evidence.ask(`${label} (${name})`, [row, against(row)], ([own, other], { share }) => {
      if (unlike(row)) return { settled: true, decision: { outcome: 'unclear', reason: 'unlike units' } as Verdict };
      const atLook = compareSamples(own, other, budget, ALPHA * share);
      const comparison = { ...atLook, p: Math.min(1, atLook.p / share) };
      // Rows of a pool stop at different looks, so each gets an equal part of the error rate (Bonferroni).
      const decision = decide(comparison, Math.min(1, comparison.p * rivals), margin, rivals);
      return { settled: decision.outcome !== 'unclear', decision, comparison };
    });
  });
  const adjusted = holm(answers.flatMap((answer) => answer?.found?.comparison?.p ?? []));
  let next = 0;
  return answers.map((answer) => {
    if (!answer) return undefined;
    const { found, question } = answer;
    const stepwise = !pool && found?.comparison && decide(found.comparison, adjusted[next++], margin, rivals);
    return { question, decision: stepwise || found?.decision };
  });
}
