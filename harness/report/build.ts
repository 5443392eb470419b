import { InputError } from '../../solver/problem/errors.js';
import { isRelative } from '../../solver/problem/objective.js';
import { parseChoice, within } from '../../solver/spelling.js';
import { withKnownOptima } from '../analysis/costs.js';
import { arrangeRuns, type TableRuns } from '../analysis/table-runs.js';
import type { Experiment } from '../experiment/experiment.js';
import { commonGround } from '../experiment/objectives.js';
import { publishedIn } from '../experiment/published.js';
import type { Table } from '../experiment/table.js';
import { knownOptimum } from '../instances/optima.js';
import { withoutHome } from '../system/home.js';
import { formatBudget } from '../text/numbers.js';
import { WARNINGS } from '../text/warnings.js';
import type { Additions, Presentation, Report } from './model.js';
import { publishedWarnings } from './prose/published.js';
import { warningsOf } from './prose/warnings.js';
import { workNotes } from './prose/work-unit.js';
import { sectionOf, type ViewOptions } from './section.js';
import { withReference } from './views/reference.js';
import { SORT_FIGURES } from './views/sorting.js';

function tableAsAsked({ configurations }: Experiment, table: Table, options: ViewOptions): Table {
  const { columns = table.columns, kind = table.kind, goal = table.goal, compareBy = table.compareBy } = options;
  const past = typeof columns === 'number' ? undefined : columns.find((step) => step > table.budget.limit);
  if (past !== undefined) {
    throw new InputError(
      `the column ${past} is past the limit of ${table.name}, which is ${formatBudget(table.budget)}`,
    );
  }
  const objectives = table.rows.map(({ configuration }) => configurations[configuration].objective);
  return { ...table, columns, kind, ...commonGround(objectives, goal, compareBy) };
}

function relabelled(table: Table, { labels = {} }: Partial<Presentation> = {}): Table {
  const rows = table.rows.map((row) =>
    Object.hasOwn(labels, row.label) ? { ...row, label: labels[row.label], storedLabel: row.label } : row,
  );
  return { ...table, rows };
}

function hasOptima({ configurations, instances }: Experiment): boolean {
  return configurations.some(
    ({ bounds, objective }) => bounds || instances.some(({ id }) => knownOptimum(id, objective) !== undefined),
  );
}

export function buildReport(
  sources: Pick<Report, 'folder' | 'manifest' | 'results' | 'health' | 'view'>,
  options: ViewOptions = {},
  additions: Additions = {},
): Report {
  const { folder, manifest, results, health } = sources;
  const { experiment } = manifest;
  const { shows = () => true, chapters = [], warnings = [], notes = {}, remedies, testFor, presentationOf } = additions;
  if (options.goal === 'optimal' && !hasOptima(experiment)) {
    throw new InputError('the time to the optimum needs public instances, or a sweep that was run with bounds');
  }
  const arrange = (table: Table): TableRuns => arrangeRuns(experiment, table, withKnownOptima(results, table), testFor);
  const asked = experiment.tables.filter(shows).map((table) => tableAsAsked(experiment, table, options));
  const tables = options.reference === undefined ? asked : withReference(asked, options.reference, arrange);
  const orders = [...new Set([...SORT_FIGURES, ...experiment.tables.flatMap(({ axes }) => axes)])];
  const sort = options.sort && within('--sort', () => parseChoice(options.sort, orders, 'column'));
  if (options.show?.every((figure) => figure === 'parts') && !tables.every(({ compareBy }) => isRelative(compareBy))) {
    throw new InputError('--show: only the scores of roadef have parts');
  }
  const { published = [] } = manifest;
  const sections = tables.map((table) => {
    const presentation = presentationOf?.(table);
    const runs = arrange(relabelled(table, presentation));
    const own = [...(Object.hasOwn(notes, table.name) ? notes[table.name] : []), ...workNotes(runs, experiment)];
    const context = { folder, presentation, published: publishedIn(table, published), notes: own };
    return sectionOf(runs, { ...options, sort }, context);
  });
  const view = sources.view && withoutHome(sources.view);
  const all = [
    ...(view === undefined ? [] : [WARNINGS.filteredView(view)]),
    ...warningsOf(health, remedies),
    ...publishedWarnings(sections, published),
    ...warnings,
  ];
  // Reports get published, and a warning may name a file.
  const clean = all.map(({ kind, text }) => ({ kind, text: withoutHome(text) }));
  return { ...sources, view, warnings: clean, sections, chapters };
}
