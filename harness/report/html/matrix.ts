// "Runs by instance": a matrix of configurations by instances, and the runs that its cells open, within a size limit.
import { costsIn, DEFINITIONS, type Costs } from '../../../solver/problem/objective.js';
import { timeToGoal } from '../../analysis/measures.js';
import type { RowRuns, TableRuns } from '../../analysis/table-runs.js';
import { shownBy } from '../../experiment/objectives.js';
import { idOf, type Configuration, type InstanceEntry, type PlannedRun } from '../../experiment/recipe.js';
import { RecordReader } from '../../store/journal.js';
import { storedInstance } from '../../store/instances.js';
import type { Run } from '../../store/run-table.js';
import { storedPath } from '../../system/home.js';
import { shellQuote } from '../../system/shell.js';
import { formatAmount, formatCount, NO_FIGURE, plural, quantityOf, unitOf } from '../../text/numbers.js';
import type { Report, Section } from '../model.js';
import { pictureKeyOf } from '../plots/sequence-slots.js';
import { rowLabels } from '../tables/row-labels.js';
import { sortedBy } from '../views/sorting.js';
import type { PageData, PageRun } from './run-dialog.js';
import { fold, markup, shadeClass, type Markup } from './markup.js';
import { headingHtml, labelHtml, tableBox, type ValuesOf } from './tables.js';

const LIMITS = { cells: 12_000, columns: 200, seeds: 20, tracePoints: 200, bytes: 4_000_000 };

type StoredRun = PlannedRun & { readonly run: Run };

/** The key of an instance in the page's data. A production day has other classes under `roadef` than otherwise. */
const instanceKey = ({ id }: InstanceEntry, { objective }: Configuration): string =>
  objective === 'roadef' ? `${id} whole` : id;

/** The folder that holds a configuration's runs, as seen from the report's. */
const originOf = ({ origin }: Configuration, { folder }: Report): string => storedPath(folder, origin ?? folder);

/** A page may be published or moved, so its commands hold no absolute path. */
export const REPLAY_PLACE = 'To replay, run this in the folder that holds report.html:';

export const replayCommand = (run: PlannedRun, report: Report): string =>
  `carseq replay ${shellQuote(originOf(run.configuration, report))} ${idOf(run)}`;

export class Matrices {
  /** Per cell. The run that the matrix shows comes first. */
  private readonly cells: StoredRun[][] = [];
  private readonly pageCells: PageData['cells'][number][] = [];

  constructor(
    readonly report: Report,
    private readonly tableCount: number,
  ) {}

  private cell({ table }: TableRuns, row: RowRuns, instance: TableRuns['instances'][number]): Markup {
    const seeds = [...new Set([...(row.median ? [row.median.seed] : []), ...table.seeds.slice(0, LIMITS.seeds)])];
    const runs = seeds.flatMap((seed) => {
      const planned = { configuration: row.configuration, instance, seed };
      const run = this.report.results.find(planned);
      return run ? { ...planned, run } : [];
    });
    if (runs.length === 0) return markup`<td>${NO_FIGURE}</td>`;
    const index = this.cells.push(runs) - 1;
    this.pageCells.push({
      title: `${row.label} on ${instance.name}`,
      instance: instanceKey(instance, row.configuration),
      unit: table.budget.unit,
      objective: row.configuration.objective,
      runs: [],
    });

    const [{ run }] = runs;
    const time = timeToGoal(run, table);
    const cost = run[shownBy(table, row.configuration)];
    const [text, sortKey] =
      run.status === 'error'
        ? ['error', '3 0']
        : time < Infinity
          ? [formatAmount(time, table.budget), `0 ${time}`]
          : cost === undefined
            ? ['no sequence', '2 0']
            : [`+${cost}`, `1 ${cost}`];
    // Four orders of magnitude below the limit span the shades.
    const speed = Math.min(1, Math.max(0.01, Math.log10(table.budget.limit / time) / 4));
    const style = runs.some((one) => one.run.status === 'error')
      ? 'failed'
      : time === Infinity
        ? 'unsolved'
        : shadeClass(speed);
    return markup`<td class="${style}" data-sort="${sortKey}"><button data-cell="${index}">${text}</button></td>`;
  }

  draw(section: Section, valuesOf: ValuesOf, omissions: string[]): Markup {
    const { data } = section.bestFirst ? sortedBy(section.compared, section.ranked, 'rank') : section;
    const mostCells = Math.floor(LIMITS.cells / this.tableCount);
    const instances = data.instances.slice(0, LIMITS.columns);
    const rows = data.rows.slice(0, Math.max(1, Math.floor(mostCells / instances.length)));
    if (rows.length < data.rows.length || instances.length < data.instances.length) {
      omissions.push(
        `"Runs by instance" shows the first ${rows.length} of ${plural(data.rows.length, 'configuration')} and ${instances.length} of ${plural(data.instances.length, 'instance')}.`,
      );
    }
    const { budget, compareBy, seeds } = data.table;
    if (seeds.length > LIMITS.seeds) omissions.push(`A cell opens the median seed and the first ${LIMITS.seeds} only.`);
    const labels = rowLabels(data);
    const rowHtml = (row: RowRuns): Markup =>
      markup`<tr data-values="${valuesOf(labels.cells(row))}">${labels.cells(row).map(labelHtml)}${instances.map((instance) => this.cell(data, row, instance))}</tr>`;
    const table = markup`<table class="matrix" data-labels="${labels.header.length}">
<thead><tr>${labels.header.map((text) => headingHtml(text, true))}${instances.map(({ name }) => markup`<th data-heading="on ${name}"><button class="sort"><span>${name}</span></button></th>`)}</tr></thead>
<tbody>${rows.map(rowHtml)}</tbody></table>`;
    const cost = compareBy ? `n ${DEFINITIONS[compareBy].many}` : 'a cost of n under its own objective';
    const key = markup`<span class="swatch s4">Blue</span> the median seed's ${quantityOf(budget)} to solve (${unitOf(budget)}), darker where it is lower. <span class="swatch unsolved">Pale orange, +n</span> unsolved, with ${cost}.${rows.some(({ errors }) => errors > 0) && markup` <span class="swatch failed">Dark orange</span> a seed ended in an error.`} Open a cell for its convergence and sequence.`;
    return fold('Runs by instance', tableBox('runs', table, key));
  }

  /** Every cell gets its first run before any gets a second. */
  pageData(omissions: string[]): PageData {
    const reader = new RecordReader();
    const instances: Record<string, PageData['instances'][string]> = {};
    let bytesLeft = LIMITS.bytes;
    let thinned = false;
    const pageRun = (stored: StoredRun): PageRun => {
      const { run, seed, configuration, instance } = stored;
      const key = instanceKey(instance, configuration);
      if (!instances[key]) {
        const folder = configuration.origin ?? this.report.folder;
        instances[key] = pictureKeyOf(storedInstance(folder, instance.id, configuration.objective));
        bytesLeft -= JSON.stringify(instances[key]).length;
      }
      const { trace: whole, line, status, seconds, work, error, disturbed } = reader.read(run);
      const stride = Math.ceil(whole.length / LIMITS.tracePoints);
      thinned ||= stride > 1;
      const trace = whole.filter((_, i) => i % stride === 0 || i === whole.length - 1);
      const [replay, costs] = [replayCommand(stored, this.report), run.parts && (costsIn(run) as Costs)];
      return { seed, status, seconds, work, error, disturbed, replay, trace, line, costs };
    };
    for (let turn = 0; turn <= LIMITS.seeds; turn++) {
      this.cells.forEach((own, c) => {
        if (turn >= own.length || bytesLeft <= 0) return;
        const run = pageRun(own[turn]);
        bytesLeft -= JSON.stringify(run).length;
        if (bytesLeft > 0) this.pageCells[c].runs.push(run);
      });
    }
    const [kept, wanted] = [this.pageCells.flatMap(({ runs }) => runs).length, this.cells.flat().length];
    reader.close();
    if (kept < wanted) {
      omissions.push(
        `The convergence and sequence of ${formatCount(kept)} of the ${formatCount(wanted)} runs behind "Runs by instance" are included, median seeds first.`,
      );
    }
    if (thinned) omissions.push(`Convergence curves are thinned to about ${LIMITS.tracePoints} points.`);
    return { cells: this.pageCells, instances };
  }
}
