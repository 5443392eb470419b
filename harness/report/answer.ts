// What a reader wants to know before any table.
import { DEFINITIONS } from '../../solver/problem/objective.js';
import type { Leaders } from '../analysis/leaders.js';
import type { RowStatistics } from '../analysis/statistics.js';
import type { TableRuns } from '../analysis/table-runs.js';
import { formatBudget, formatCount, formatNumber, plural, unitOf } from '../experiment/numbers.js';
import { comparedBy } from '../experiment/objectives.js';
import { nameOf } from './model.js';

const MOST_PEERS = 3;

function describeBest({ table }: TableRuns, { best, peers }: Leaders, rows: number): string {
  const { row, solved, runs, par2, meanCost } = best;
  const objective = comparedBy(table);
  const cost =
    !objective || meanCost === undefined || solved === runs
      ? ''
      : `, ${formatNumber(meanCost)} ${DEFINITIONS[objective].many} on average`;
  if (solved === 0 && peers.every((one) => one.solved === 0)) {
    const ahead = cost && rows > 1 ? ` Best: ${nameOf(row)}${cost}.` : '';
    return `No run of ${rows > 1 ? 'the leading rows' : nameOf(row)} solved its instance within ${formatBudget(table.budget)}.${ahead}`;
  }
  return `${rows > 1 ? 'Best: ' : ''}${nameOf(row)}, with ${solved} of ${plural(runs, 'run')} solved${cost} and a PAR-2 of ${formatNumber(par2)} ${unitOf(table.budget)}.`;
}

function describePeers({ peers, best }: Leaders, rows: number): string {
  if (peers.length === 0) return 'Every other row is significantly behind it.';
  if (peers.length === rows - 1) return `No other row can be told from it on ${plural(best.ranks.length, 'instance')}.`;
  const names = peers.slice(0, MOST_PEERS).map(({ row }) => nameOf(row));
  const more =
    peers.length > MOST_PEERS ? `; and ${formatCount(peers.length - MOST_PEERS)} more, which count as "level"` : '';
  return `${plural(peers.length, 'row')} cannot be told from it: ${names.join('; ')}${more}.`;
}

function describeInfluences({ influences }: Leaders): string[] {
  if (influences.length < 2) return [];
  const clear = influences
    .filter(({ matters }) => matters)
    .map(({ parameter, best, worst }) => `${parameter} (best ${best}, worst ${worst})`);
  const others = influences.filter(({ matters }) => !matters).map(({ parameter }) => parameter);
  const rest = others.length > 0 ? ` No significant effect: ${others.join(', ')}.` : '';
  return [
    clear.length > 0
      ? `Parameters that matter, most first: ${clear.join('; ')}.${rest}`
      : 'No parameter has a significant effect.',
  ];
}

export function answerOf(
  data: TableRuns,
  statistics: readonly RowStatistics[],
  leaders: Leaders | undefined,
): string[] {
  if (statistics.length === 0) return ['No seed is finished yet.'];
  if (!leaders) return ['No row is named best, since the solvers count work in unlike units.'];
  const rows = statistics.length;
  return [
    describeBest(data, leaders, rows),
    ...(rows > 1 ? [describePeers(leaders, rows)] : []),
    ...describeInfluences(leaders),
  ];
}
