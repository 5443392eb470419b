// The rules by which runs confirm or contradict a claim. They are the same for every claim.
import { mean } from 'simple-statistics';
import {
  compareRows,
  compareScores,
  dominance,
  judge,
  pairRows,
  type Comparison,
  type Pairing,
} from '../analysis/comparison.js';
import type { RowRuns, TableRuns } from '../analysis/table-runs.js';
import { formatEffect, formatP } from '../report/numbers.js';

export interface Finding {
  readonly verdict: 'confirmed' | 'contradicted' | 'not enough evidence';
  readonly figures: string;
}

export const NO_RUNS: Finding = { verdict: 'not enough evidence', figures: 'No seed is finished' };

function tally({ label, seeds }: RowRuns): string {
  const costs = seeds.flatMap((seed) => seed.costs);
  return `${label} solves ${costs.filter(Number.isFinite).length}/${costs.length} runs`;
}

/** Confirmed if every comparison is significantly for the claim, contradicted if any is significantly against it. */
function weigh(family: readonly (Comparison | undefined)[], names: readonly string[], context: string): Finding {
  const judged = judge(family).flatMap((one, i) => (one ? { ...one, name: names[i] } : []));
  if (judged.length < family.length) return NO_RUNS;
  const [better, worse] = ['better', 'worse'].map((outcome) => judged.filter((one) => one.outcome === outcome).length);
  const decisive = judged.filter(({ outcome }) =>
    worse > 0 ? outcome === 'worse' : better === judged.length || outcome === 'unclear',
  );
  const { name, effect, pHolm, instances } = decisive.reduce((a, b) => (b.effect < a.effect ? b : a));
  const counts =
    judged.length > 1
      ? `significantly ahead of ${better} and behind ${worse} of ${judged.length} rivals; weakest against ${name}: `
      : '';
  return {
    verdict: worse > 0 ? 'contradicted' : better === judged.length ? 'confirmed' : 'not enough evidence',
    figures: `${context}; ${counts}effect ${formatEffect(effect)}, p ${formatP(pHolm)}, ${instances} instances`,
  };
}

export function beats(winner: RowRuns, losers: readonly RowRuns[]): Finding {
  const context = (losers.length === 1 ? [winner, ...losers] : [winner]).map(tally).join(', ');
  return weigh(
    losers.map((loser) => compareRows(winner, loser)),
    losers.map(({ label }) => label),
    context,
  );
}

/** In the paper's own terms, the median seed. It means little unless the control solves most instances at this limit. */
export function solveNothing(rows: readonly RowRuns[], control: RowRuns): Finding {
  if (!control.median || rows.some(({ median }) => !median)) return NO_RUNS;
  const figures = [...rows, control].map(tally).join(', ');
  if (rows.some(({ median }) => median?.solved)) return { verdict: 'contradicted', figures };
  return {
    verdict: 2 * control.median.solved > control.median.costs.length ? 'confirmed' : 'not enough evidence',
    figures,
  };
}

/** Failing to solve says nothing about a claim that allows more time than we gave, so this never contradicts. */
export function solvesAll(row: RowRuns): Finding {
  if (!row.median) return NO_RUNS;
  const { solved, costs } = row.median;
  return {
    verdict: solved === costs.length ? 'confirmed' : 'not enough evidence',
    figures: `${tally(row)}, and ${solved}/${costs.length} instances in the median seed`,
  };
}

export function rowOf({ rows }: TableRuns, label: string): RowRuns {
  const row = rows.find((one) => one.label === label);
  if (!row) throw new Error(`the reproduction has no row "${label}"`);
  return row;
}

/** An instance that is in several tables counts once. */
function pooled(tables: readonly TableRuns[], winner: string, loser: string): Pairing[] {
  const pairings = tables.flatMap((data) =>
    pairRows(rowOf(data, winner), rowOf(data, loser)).map(
      (pairing, i) => [data.instances[data.rows[0].distinct[i]].id, pairing] as const,
    ),
  );
  return [...new Map(pairings).values()];
}

/** Over the runs that solve, on the instances that both rows solve at least once. */
export function fasterWhereBothSolve(tables: readonly TableRuns[], winner: string, loser: string): Finding {
  const solved = pooled(tables, winner, loser)
    .map(({ own, other }) => ({ own: own.filter(Number.isFinite), other: other.filter(Number.isFinite) }))
    .filter(({ own, other }) => own.length > 0 && other.length > 0);
  if (solved.length === 0) return { verdict: 'not enough evidence', figures: 'There is no instance that both solve' };
  const scores = solved.map(dominance);
  return weigh(
    [compareScores(scores)],
    [loser],
    `${winner} is faster on ${scores.filter((score) => score > 0).length} of the ${scores.length} instances that both solve`,
  );
}

export function solvesMore(tables: readonly TableRuns[], winner: string, loser: string): Finding {
  const pairings = pooled(tables, winner, loser);
  const share = (costs: readonly number[]): number => mean(costs.map((cost) => Number(Number.isFinite(cost))));
  const count = (costs: number[]): string => `${costs.filter(Number.isFinite).length}/${costs.length}`;
  const context = `${winner} solves ${count(pairings.flatMap(({ own }) => own))} runs, ${loser} ${count(pairings.flatMap(({ other }) => other))}`;
  return weigh([compareScores(pairings.map(({ own, other }) => share(own) - share(other)))], [loser], context);
}
