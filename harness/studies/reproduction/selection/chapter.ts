// The report's chapter on why the published tables peak at the defaults.
import { max, mean } from 'simple-statistics';
import { Evidence } from '../../../analysis/group-sequential.js';
import { hasErrors, isSolved } from '../../../analysis/sample.js';
import type { Experiment } from '../../../experiment/experiment.js';
import { csvFile } from '../../../report/csv/fields.js';
import type { Chapter, Histograms, ReportTable } from '../../../report/model.js';
import type { StoredRuns } from '../../../store/results.js';
import { formatCount, formatPercent, formatSmallPercent, plural } from '../../../text/numbers.js';
import { PAPER_TIME_LIMIT, PUBLISHED_DEFAULTS } from '../published.js';
import { CSPLIB_FIVE, SELECTION_ROWS, SELECTION_TABLE } from './design.js';
import { repeatChance, simulate, type LastColumn, type Pool } from './simulate.js';

/** How far the defaults end above the other rows of some tables. */
interface Peak {
  readonly name: string;
  readonly tables: readonly number[];
  readonly over: (others: number[]) => number;
}

/** The plot shows the first peak. */
const PEAKS: readonly Peak[] = [
  { name: 'Tables 5 to 7, mean row', tables: [5, 6, 7], over: mean },
  { name: 'Tables 5 to 7, best row', tables: [5, 6, 7], over: max },
  ...[5, 6, 7].map((table) => ({ name: `Table ${table}, mean row`, tables: [table], over: mean })),
  { name: 'Table 4, LNS + Block', tables: [4], over: mean },
  { name: 'Table 9, no block walking', tables: [9], over: mean },
  { name: 'Table 10, shift walking', tables: [10], over: mean },
];

const AS_PUBLISHED: LastColumn = {
  defaults: PUBLISHED_DEFAULTS.at(-1) as number,
  others: SELECTION_ROWS.map(({ counts }) => counts.at(-1) as number),
};

/** A peak is called unexplained if selection reaches it in a smaller share of the replicates than this. */
const RARE = 0.05;

interface Simulated {
  readonly heights: readonly number[];
  readonly mean: number;
  /** The share of the replicates that are as high as the published one. */
  readonly reached: number;
}

/** The peaks where each row is the median of so many seeds. */
interface Simulation {
  readonly seeds: number;
  readonly peaks: readonly { name: string; published: number; blind: Simulated; selected: Simulated }[];
}

function heightOf({ tables, over }: Peak, { defaults, others }: LastColumn): number {
  return defaults - over(others.filter((_, row) => tables.includes(SELECTION_ROWS[row].table)));
}

function simulationOf(pool: Pool, seeds: number): Simulation | undefined {
  const designs = [false, true].map((selected) => simulate(pool, { selected, seeds }));
  if (designs.some(({ length }) => length === 0)) return undefined;
  const peaks = PEAKS.map((peak) => {
    const published = heightOf(peak, AS_PUBLISHED);
    const [blind, selected] = designs.map((replicates) => {
      const heights = replicates.map((column) => heightOf(peak, column));
      const reached = heights.filter((height) => height >= published).length / heights.length;
      return { heights, mean: mean(heights), reached };
    });
    return { name: peak.name, published, blind, selected };
  });
  return { seeds, peaks };
}

const rowsAre = (seeds: number): string => (seeds === 1 ? 'single seeds' : `medians of ${seeds} seeds`);
const instances = (count: number): string => count.toFixed(1).replace('-0.0', '0.0');

function leadOf(pool: Pool, { peaks }: Simulation): string[] {
  const [{ published, blind, selected }] = peaks;
  const unexplained = peaks.filter((peak) => peak.selected.reached < RARE).map(({ name }) => name);
  const repeat = repeatChance(pool.defaults);
  return [
    `In Tables 5 to 7 the defaults end ${instances(published)} instances above the mean of the other rows. Our solver gives a peak that high in ${formatSmallPercent(selected.reached)} of the replicates if one seed of the defaults first selects the instances, and in ${formatSmallPercent(blind.reached)} if not.`,
    'That the paper selected so is our inference: its twelve are all solved in the run of its Tables 1 to 3, whose times give nearly the row of the defaults in Tables 4 to 10.',
    `The mean peak is ${instances(selected.mean)} instances with selection, and ${instances(blind.mean)} without.`,
    !Number.isNaN(repeat) &&
      `An instance that one seed of the defaults solves is solved by another in ${formatPercent(repeat)} of the cases.`,
    unexplained.length > 0 &&
      `Even with selection, under ${formatPercent(RARE)} of the replicates reach the published lead over: ${unexplained.join('; ')}.`,
  ].filter((sentence) => sentence !== false);
}

function peaksTable(pool: Pool, { seeds, peaks }: Simulation): ReportTable {
  return {
    title: `The lead of the defaults at ${PAPER_TIME_LIMIT} s, where the other rows are ${rowsAre(seeds)}`,
    header: ['lead over', 'published', 'ours, selected', 'as high', 'ours, unselected', 'as high'],
    rows: peaks.map(({ name, published, blind, selected }) => [
      name,
      instances(published),
      ...[selected, blind].flatMap((one) => [instances(one.mean), formatSmallPercent(one.reached)]),
    ]),
    notes: [
      `Leads are in instances, of twelve. Ours are means over ${formatCount(peaks[0].selected.heights.length)} replicates, each followed by the share that is as high as the published lead.`,
      `A replicate takes the paper's five CSPLib instances, and fills up to twelve at random from ${plural(pool.defaults.length - pool.preferred.length, 'public instance')} of its generator. With selection, it takes only those that one seed of the defaults solves, and that seed is the row of the defaults.`,
    ],
  };
}

function peakPlot({ seeds, peaks: [{ published, blind, selected }] }: Simulation): Histograms {
  return {
    kind: 'histograms',
    name: 'selection',
    caption: `How far the defaults end above the mean of the other rows of Tables 5 to 7, in replicates of the paper's design with our solver. Rows are ${rowsAre(seeds)}.`,
    x: { label: 'Lead of the defaults in Tables 5 to 7 (instances, of 12)', binWidth: 0.25 },
    y: { label: 'Replicates' },
    observed: { label: 'published', value: published },
    items: [
      { label: 'Without selection', values: blind.heights },
      { label: 'With selection', values: selected.heights },
    ],
  };
}

function selectionCsv(simulations: readonly Simulation[]): string {
  return csvFile(
    'lead_over seeds_per_row published selected selected_as_high unselected unselected_as_high'.split(' '),
    simulations.flatMap(({ seeds, peaks }) =>
      peaks.map(({ name, published, blind, selected }) => [
        name,
        seeds,
        ...[published, selected.mean, selected.reached, blind.mean, blind.reached].map((one) => Number(one.toFixed(4))),
      ]),
    ),
  );
}

/** On the seeds that all rows have finished. */
function poolOf(evidence: Evidence): Pool | undefined {
  const samples = evidence.samples([...evidence.table.rows.keys()], evidence.looks[0]);
  if (!samples || samples.some(hasErrors)) return undefined;
  const [defaults, ...others] = samples.map((sample) => sample.map((runs) => runs.map(isSolved)));
  return {
    defaults,
    others,
    preferred: evidence.instances.flatMap(({ name }, i) => (CSPLIB_FIVE.includes(name) ? i : [])),
  };
}

export function selectionChapters(experiment: Experiment, stored: StoredRuns): Chapter[] {
  const table = experiment.tables.find(({ name }) => name === SELECTION_TABLE);
  if (!table) return [];
  const heading = { id: 'selection', title: 'Why the published tables peak at the defaults', opens: true };
  const lacking = (reason: string): Chapter[] => [{ ...heading, lead: [reason] }];
  const pool = poolOf(new Evidence(experiment, table, stored));
  if (!pool) return lacking('No seed is finished yet. Repeat the "carseq reproduce" command to make the runs.');

  // The paper does not say of how many seeds it takes the median, so show the most that the runs allow, and one.
  const finished = pool.defaults[0].length;
  const simulations = [...new Set([finished % 2 ? finished : finished - 1, 1])].flatMap(
    (seeds) => simulationOf(pool, seeds) ?? [],
  );
  if (simulations.length === 0) {
    return lacking('Within this limit, the defaults solve too few instances to pick twelve.');
  }
  return [
    {
      ...heading,
      chartsFirst: true,
      onScreen: true,
      lead: leadOf(pool, simulations[0]),
      tables: simulations.map((one) => peaksTable(pool, one)),
      charts: [peakPlot(simulations[0])],
      files: { 'selection.csv': selectionCsv(simulations) },
    },
  ];
}
