// The sentences above a table: the best configuration, its lead, the parameters that matter, and its rivals.
import { DEFINITIONS, isRelative, type Objective } from '../../../solver/problem/objective.js';
import { optimalRuns } from '../../analysis/costs.js';
import { measureName, sweptAxes } from '../../analysis/effects.js';
import type { Influence, Leaders } from '../../analysis/leaders.js';
import type { Outcome } from '../../analysis/rule.js';
import type { RowStatistics } from '../../analysis/statistics.js';
import type { RowRuns, TableRuns } from '../../analysis/table-runs.js';
import { knownOptimum } from '../../instances/optima.js';
import { formatBudget, formatCount, formatNumber, formatWithUnit, plural } from '../../text/numbers.js';
import { nameOf, type Section } from '../model.js';
import { describeVerdict } from './verdicts.js';

/** More rivals than this are counted, since the table below names them. */
const MOST_NAMES = 2;

function describeCost({ meanCost }: RowStatistics, objective: Objective | undefined): string | undefined {
  if (!objective || meanCost === undefined) return undefined;
  return `${formatNumber(meanCost)} ${DEFINITIONS[objective].many} ${isRelative(objective) ? 'by geometric mean over the runs' : 'on average'}`;
}

/** Where an optimum is above 0, a run that reaches it has not "solved" the instance, and yet could do no better. */
function describeOptimal(data: TableRuns, best: RowStatistics, name: string): string[] {
  const { table, instances } = data;
  const { row, solved, runs } = best;
  const { objective } = row.configuration;
  if (table.goal === 'optimal' || table.compareBy !== objective || solved === runs) return [];
  const optimal = optimalRuns(data, row);
  if (optimal === solved && !instances.some(({ id }) => knownOptimum(id, objective))) return [];
  const cost = describeCost(best, objective);
  return [
    `${name}, with ${formatCount(optimal)} of ${plural(runs, 'run')} optimal${cost ? ` and ${cost}` : ''}.`,
    ...(optimal > solved
      ? ['Some optima are above 0; "carseq report --goal optimal" compares the times to reach them.']
      : []),
  ];
}

/** The first sentence names the best configuration. */
function describeBest(data: TableRuns, { best, order }: Leaders): string[] {
  const { budget, compareBy, goal } = data.table;
  const { row, solved, runs, par2 } = best;
  const several = order.length > 1;
  const name = (several ? 'Best: ' : '') + nameOf(row);
  const optimal = describeOptimal(data, best, name);
  if (optimal.length > 0) return optimal;
  const cost = solved < runs ? describeCost(best, compareBy) : undefined;
  const reached = goal === 'optimal' ? 'optimal' : 'solved';
  if (order.some((one) => one.solved > 0)) {
    return [
      `${name}, with ${formatCount(solved)} of ${plural(runs, 'run')} ${reached}${cost ? `, ${cost}` : ''} and a PAR-2 of ${formatWithUnit(par2, budget)}.`,
    ];
  }
  // Hardly any day has a sequence that costs nothing, so that goes without saying.
  if (cost && isRelative(compareBy)) return [`${name}, ${cost}.`];
  const none = `No run ${several ? '' : `of ${nameOf(row)} `}${goal === 'optimal' ? 'reached a proved optimum' : 'solved its instance'} within ${formatBudget(budget)}.`;
  return [cost && several ? `${none} ${name}, ${cost}.` : none];
}

/** The verdicts choose the best configuration, while the plot of a lone parameter shows one figure. They can disagree. */
function describeLowest(data: TableRuns, { best, order, measure }: Leaders): string[] {
  const figureOf = ({ par2, meanCost = Infinity }: RowStatistics): number => (measure === 'par2' ? par2 : meanCost);
  const lowest = order.reduce((a, b) => (figureOf(b) < figureOf(a) ? b : a));
  const format = (one: RowStatistics): string =>
    measure === 'par2' ? formatWithUnit(one.par2, data.table.budget) : formatNumber(figureOf(one));
  if (sweptAxes(data).length > 1 || format(lowest) === format(best)) return [];
  return [
    `${nameOf(lowest.row)} has the lowest ${measureName(data.table, measure)}, ${format(lowest)}, but no verdict calls it better.`,
  ];
}

/** The configurations other than the best and the `named` one. */
export function describeRivals({ order, outcomes }: Leaders, instances: number, named?: RowRuns): string[] {
  const rivals = order.slice(1).filter(({ row }) => row !== named);
  if (rivals.length === 0) return [];
  const having = (...wanted: Outcome[]): RowStatistics[] =>
    rivals.filter((one) => wanted.includes(outcomes.get(one) as Outcome));
  if (having('worse').length === rivals.length) return ['Every other configuration is significantly worse.'];
  if (having('unclear').length === rivals.length) {
    return [`No other configuration differs significantly on ${plural(instances, 'instance')}.`];
  }
  const listed = (heading: string, rows: readonly RowStatistics[]): string[] => {
    const names = rows.map(({ row }) => nameOf(row)).join('; ');
    const count = `${formatCount(rows.length)} of the ${formatCount(rivals.length)} others`;
    return rows.length > 0 ? [`${heading}: ${rows.length > MOST_NAMES ? count : names}.`] : [];
  };
  return [
    ...listed('Equivalent to the best', having('equivalent')),
    ...listed('Better in one way and worse in another', having('mixed')),
    ...listed('Not significantly different from the best', having('unclear', 'better')),
  ];
}

function describeInfluences(data: TableRuns, { influences, measure }: Leaders): string[] {
  if (influences.length === 0) return [];
  const matters = ({ outcome }: Influence): boolean => outcome === 'better' || outcome === 'mixed';
  const clear = influences
    .filter(matters)
    .map(({ parameter, best, worst, outcome }) =>
      outcome === 'mixed'
        ? `${parameter} (${best} and ${worst} are each better in some way)`
        : `${parameter} (best ${best}, worst ${worst})`,
    );
  const listed = (heading: string, wanted: Outcome): string[] => {
    const names = influences.filter(({ outcome }) => outcome === wanted).map(({ parameter }) => parameter);
    return names.length > 0 ? [`${heading}: ${names.join(', ')}.`] : [];
  };
  const sentences = [
    ...(clear.length > 0
      ? [`Parameters that matter, by ${measureName(data.table, measure)}: ${clear.join('; ')}.`]
      : []),
    ...listed('No effect beyond the margin', 'equivalent'),
    ...listed('No significant effect', 'unclear'),
  ];
  return [sentences.join(' ')];
}

export function answerOf({ compared: data, ranked, leaders, noBest }: Section): string[] {
  if (ranked.length === 0) return ['No seed is finished yet.'];
  if (!leaders) return [`No configuration is named best, since ${noBest}.`];
  const [best, ...advice] = describeBest(data, leaders);
  return [best, ...describeLowest(data, leaders), ...advice, ...describeInfluences(data, leaders)];
}

interface Lead {
  readonly sentence: string;
  /** The same verdict, as the table against the reference words it. */
  readonly replaces: string;
  /** The configuration that stands against the best. */
  readonly rival: RowRuns;
}

/** The best configuration against the reference; or the runner-up, where the best is the reference. */
export function leadOf({ compared, ranked, leaders }: Section): Lead | undefined {
  const { table, reference } = compared;
  const first = ranked.find(({ row }) => row !== reference);
  const verdict = first?.againstReference;
  if (!verdict || !leaders) return undefined;
  const name = nameOf(first.row);
  const referenceLeads = leaders.best.row === reference;
  const subject = referenceLeads
    ? `The best is the reference. Against it, ${ranked.length > 2 ? `the runner-up (${name})` : name}`
    : `Against the reference (${reference.label}), ${ranked.length > 2 ? 'the best' : name}`;
  return {
    sentence: describeVerdict(subject, verdict, table),
    replaces: describeVerdict(name, verdict, table),
    rival: referenceLeads ? first.row : reference,
  };
}
