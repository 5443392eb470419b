// What a report holds, and in which order: one list of blocks, which each format maps to its own notation.
import { sweptAxes } from '../analysis/effects.js';
import { getOrMake } from '../system/maps.js';
import {
  slug,
  warningTexts,
  type Chapter,
  type Report,
  type ReportTable,
  type Section,
  type Statement,
} from './model.js';
import { ownNames, type Figure } from './plots/figure.js';
import { answerOf, describeRivals, leadOf } from './prose/answer.js';
import { againstReference, overAllSeeds } from './tables/all-seeds.js';
import { mainTables, titleOf } from './tables/by-kind.js';
import { counterPart } from './tables/counters.js';
import { rankTables } from './tables/ranks.js';
import { sortedBy } from './views/sorting.js';

/** The plotting libraries are slow to load, so a block is handed them. `omissions` takes what is too large to draw. */
type Draw = (library: typeof import('./plots/library.js'), omissions: string[]) => Figure[];

type Content =
  | { readonly kind: 'warnings'; readonly texts: readonly string[] }
  // Starts the part on a table of the sweep, or a study's chapter.
  | { readonly kind: 'heading'; readonly id: string; readonly text: string; readonly section?: Section }
  // The page has the first `inAnswer` sentences at its top.
  | { readonly kind: 'paragraph'; readonly sentences: readonly string[]; readonly inAnswer: number }
  | { readonly kind: 'statements'; readonly statements: readonly Statement[] }
  // The heading has the title of an `untitled` table. A table with a `file` is also written to tables/.
  | { readonly kind: 'table'; readonly table: ReportTable; readonly untitled?: boolean; readonly file?: string }
  // For the page and plots/. Of a part's main figures, the page opens the first three that say anything.
  | { readonly kind: 'figures'; readonly draw: Draw };

/** A `detail` is folded on the page, and waits behind `--details` in a terminal; a `diagnostic` waits in a pipe too. */
export type Block<Kind = Content['kind']> = Extract<Content, { kind: Kind }> & {
  readonly detail?: boolean;
  readonly diagnostic?: boolean;
};

/** The page, plots/ and tables/ cover only so many of a sweep's tables. */
export const MOST_TABLES = 30;

const table = (one: ReportTable): Block => ({ kind: 'table', table: one });
const figures = (draw: Draw): Block => ({ kind: 'figures', draw });
const detail = (block: Block): Block => ({ ...block, detail: true });

/** The plots that answer a table's question come first: the course over time, the size of the differences, and why. */
function plotsOf(section: Section): Block[] {
  const strongest = sweptAxes(section.compared).length > 1 ? section.leaders?.influences[0]?.parameter : undefined;
  const onTimes = [figures((draw) => draw.runTimes(section)), figures((draw) => draw.ratios(section))];
  const onCosts = [figures((draw) => draw.anytime(section)), figures((draw) => draw.differences(section))];
  const [first, later] = section.measure === 'cost' ? [onCosts, onTimes] : [onTimes, onCosts];
  return [
    ...first,
    figures((draw, omissions) => draw.effects(section, (name) => name === strongest, omissions)),
    figures((draw) => draw.criticalDifference(section)),
    figures((draw, omissions) => draw.profile(section, omissions)),
    ...later,
    detail(figures((draw, omissions) => draw.effects(section, (name) => name !== strongest, omissions))),
    detail(figures((draw, omissions) => draw.heatMaps(section, omissions))),
    detail(figures((draw, omissions) => draw.scatter(section, omissions))),
    detail(figures((draw, omissions) => draw.scaling(section, omissions))),
  ];
}

/** The sentence `said` stands above the tables already. */
function tablesAndPlots(section: Section, said?: string): Block[] {
  // The CSV files and the plots keep the config file's order.
  const listed = section.bestFirst ? { ...section, ...sortedBy(section.compared, section.ranked, 'rank') } : section;
  const [first, ...others] = mainTables(listed);
  const opening: Block[] = [
    { kind: 'table', table: first, untitled: true },
    // A table that has given way to the costs is a detail.
    ...others.map((one) => (first.file === 'costs' ? detail(table(one)) : table(one))),
  ];
  if (section.statistics.length === 0 || section.presentation?.key) return opening;
  const counters = counterPart(listed.data);
  const against = section.compared.rows.length > 1 ? [againstReference(listed)] : [];
  return [
    ...opening,
    ...plotsOf(section),
    detail(table(overAllSeeds(listed, counters.notes))),
    ...against.map((one) => detail(table({ ...one, lead: one.lead?.filter((sentence) => sentence !== said) }))),
    ...[...rankTables(listed), ...counters.tables].map((one) => ({ ...detail(table(one)), diagnostic: true })),
    detail(figures((draw) => draw.methods(section, counters.summaries))),
  ];
}

/** A file's name starts with the table's, and ends with its own or with a number. */
function withFiles(blocks: readonly Block[], stem: string): Block[] {
  let number = 0;
  return blocks.map((block) => {
    if (block.kind === 'table') return { ...block, file: `${stem}-${block.table.file ?? ++number}` };
    if (block.kind !== 'figures') return block;
    const draw: Draw = (...given) => block.draw(...given).map((one) => ({ ...one, name: `${stem}-${one.name}` }));
    return { ...block, draw };
  });
}

/** Chapters that open the report take the place of a table's lead and, if they have charts, of its plots. */
function sectionBlocks(section: Section, index: number, opening: readonly Chapter[]): Block[] {
  const lead = opening.length > 0 ? undefined : leadOf(section);
  const rivals = section.leaders ? describeRivals(section.leaders, section.compared.instances.length, lead?.rival) : [];
  const sentences = [...answerOf(section), ...rivals].toSpliced(1, 0, ...(lead ? [lead.sentence] : []));
  const foldsPlots = opening.some(({ charts = [] }) => charts.length > 0);
  const body = tablesAndPlots(section, lead?.replaces).map((block) =>
    foldsPlots && block.kind === 'figures' ? detail(block) : block,
  );
  const stem = `${String(index + 1).padStart(2, '0')}-${slug(section.data.table.name)}`;
  return [
    { kind: 'heading', id: `table-${index + 1}`, text: titleOf(section.data.table), section },
    ...(section.presentation?.key ? [] : [{ kind: 'paragraph', sentences, inAnswer: sentences.length } as const]),
    ...(index < MOST_TABLES ? withFiles(body, stem) : body.filter(({ kind }) => kind !== 'figures')),
  ];
}

function chapterBlocks(chapter: Chapter): Block[] {
  const { id, title, lead, inAnswer = 2, statements = [], onScreen, chartsFirst } = chapter;
  const tables = (chapter.tables ?? []).map((one, t) => (t === 0 && onScreen ? table(one) : detail(table(one))));
  const drawable = (chapter.charts ?? []).filter(({ items }) => items.length > 0);
  const names = ownNames(drawable.map(({ name }) => name));
  const charts = drawable.map((chart, c) => figures((draw) => [{ ...draw.chart(chart), name: names[c] }]));
  return [
    { kind: 'heading', id, text: title },
    { kind: 'paragraph', sentences: lead, inAnswer },
    ...(statements.length > 0 ? [{ kind: 'statements', statements } as const] : []),
    ...(chartsFirst ? [...charts, ...tables] : [...tables, ...charts]),
  ];
}

const known = new WeakMap<Report, Block[]>();

export function blocksOf(report: Report): readonly Block[] {
  const opening = report.chapters.filter(({ opens }) => opens);
  return getOrMake(known, report, () => [
    { kind: 'warnings', texts: warningTexts(report) },
    ...opening.flatMap(chapterBlocks),
    ...report.sections.flatMap((section, index) => sectionBlocks(section, index, opening)),
    ...report.chapters.filter(({ opens }) => !opens).flatMap(chapterBlocks),
  ]);
}

export const ofKind = <Kind extends Block['kind']>(blocks: readonly Block[], kind: Kind): Block<Kind>[] =>
  blocks.filter((block): block is Block<Kind> => block.kind === kind);

export interface Part {
  readonly heading: Block<'heading'>;
  readonly blocks: Block[];
}

/** Each heading with the blocks below it. */
export function partsOf(blocks: readonly Block[]): Part[] {
  const parts: Part[] = [];
  for (const block of blocks) {
    if (block.kind === 'heading') parts.push({ heading: block, blocks: [] });
    else parts.at(-1)?.blocks.push(block);
  }
  return parts;
}
