// A report's tables on the page.
import { formatValue } from '../../../solver/parameters.js';
import { formatCount, plural } from '../../text/numbers.js';
import { parametersOf } from '../csv/columns.js';
import {
  isBest,
  labelCount,
  nameOf,
  textOf,
  type Cell,
  type Report,
  type ReportTable,
  type Section,
} from '../model.js';
import { rowLabels } from '../tables/row-labels.js';
import { fold, markup, shadeClass, type Content, type Markup } from './markup.js';
import { meaningOf } from './terms.js';

/** From a row's labels, what the filter matches: as JSON, the `name=value` pairs of each configuration in the row. */
export type ValuesOf = (labels: readonly string[]) => string;

export function valuesIn({ manifest: { experiment } }: Report, section?: Section): ValuesOf {
  const { rows = [], table } = section?.compared ?? {};
  const axes = table?.axes ?? [];
  const set = new Set(rows.flatMap(({ configuration }) => Object.keys(configuration.parameters)));
  const names = section && rowLabels(section.data);
  const byName = new Map(rows.flatMap((row) => [nameOf(row), names?.name(row)].map((name) => [name, row])));
  const pairsOf = (name: string): string[][] => {
    const row = byName.get(name);
    if (!row) return [];
    const others = [...parametersOf(experiment, row.configuration)].filter(
      ([one]) => set.has(one) && !axes.includes(one),
    );
    const onAxes = axes.flatMap((axis, a) => (row.values[a] === null ? [] : `${axis}=${row.values[a]}`));
    return [[...onAxes, ...others.map(([one, value]) => `${one}=${formatValue(value)}`)]];
  };
  return (labels) => {
    const found = [...new Set([labels.join(', '), ...labels])].flatMap(pairsOf);
    // A study's own table names its rows by their values alone.
    return JSON.stringify(found.length > 0 ? found : [labels.flatMap((label) => label.split(', '))]);
  };
}

/** A label breaks between its settings, or else after a sign, and so never within a number. */
function breakable(text: string): Content {
  const withBreaks = (setting: string): Content =>
    setting.split(/(?<=[=+_])/).map((piece, p) => [p > 0 && markup`<wbr>`, piece]);
  const settings = text.split(/(?<=,) /);
  return settings.length === 1
    ? withBreaks(text)
    : settings.map((one, s) => [s > 0 && ' ', markup`<span class="setting">${withBreaks(one)}</span>`]);
}

export const labelHtml = (text: string): Markup => markup`<th>${breakable(text)}</th>`;

function cellHtml(cell: Cell, isLabel: boolean): Markup {
  const { text, shade, published } = typeof cell === 'string' ? { text: cell } : cell;
  const content = markup`${text}${published !== undefined && markup` <small>(${published})</small>`}`;
  if (isBest(cell)) return markup`<td><b>${content}</b></td>`;
  if (isLabel) return labelHtml(textOf(cell));
  return shade === undefined ? markup`<td>${content}</td>` : markup`<td class="${shadeClass(shade)}">${content}</td>`;
}

/** `name` tells the column from all others of its table. */
export function headingHtml(text: string, isLabel: boolean, name = text): Markup {
  const meaning = isLabel ? undefined : meaningOf(text);
  const content = meaning === undefined ? breakable(text) : markup`<abbr title="${meaning}">${text}</abbr>`;
  return markup`<th${isLabel && markup` class="label"`} data-heading="${name}"><button class="sort">${content}</button></th>`;
}

/** The box around a table, to which the page's script adds a filter. */
export function tableBox(name: string, table: Markup, note: Content): Markup {
  return markup`<div class="table" data-name="${name}"><div class="scroll">${table}</div><p class="note">${note}</p></div>`;
}

function gridHtml(table: ReportTable, body: ReportTable['rows'], valuesOf: ValuesOf): Markup {
  const { header, rows, groups = [], summaryRows = 0 } = table;
  const labels = labelCount(table);
  const shared = header.slice(0, groups[0]?.first);
  const headings = [...shared, ...groups.flatMap((group) => group.headings)];
  const names =
    groups.length > 0 &&
    markup`<tr class="groups">${shared.map(() => markup`<th></th>`)}${groups.map(({ name, headings }) => markup`<th colspan="${headings.length}">${breakable(name)}</th>`)}</tr>`;
  const rowHtml = (row: readonly Cell[]): Markup =>
    markup`<tr data-values="${valuesOf(row.slice(0, labels).map(textOf))}">${row.map((cell, c) => cellHtml(cell, c < labels))}</tr>`;
  return markup`<table data-labels="${labels}"><thead>${names}<tr>${headings.map((text, c) => headingHtml(text, c < labels, header[c]))}</tr></thead>
<tbody>${body.map(rowHtml)}</tbody>${summaryRows > 0 && markup`<tfoot>${rows.slice(-summaryRows).map(rowHtml)}</tfoot>`}</table>`;
}

export function tableHtml(table: ReportTable, valuesOf: ValuesOf, mostCells: number, omissions: string[]): Content {
  const { title, lead = [], file = title, header, rows, summaryRows = 0, legend } = table;
  const body = rows.slice(0, rows.length - summaryRows);
  const shown = body.slice(0, Math.max(1, Math.floor(mostCells / header.length)));
  if (shown.length < body.length) {
    omissions.push(
      `"${title}" shows its first ${formatCount(shown.length)} of ${plural(body.length, 'row')}; tables.md has all.`,
    );
  }
  // The groups stand under their whole names, so their letters need no legend.
  const notes = table.notes.filter((note) => note !== legend).join(' ');
  const box = tableBox(file, gridHtml(table, shown, valuesOf), notes);
  // The sentences repeat the figures, so they are folded away.
  const items = lead.map((sentence) => markup`<li>${sentence}</li>`);
  return [box, items.length > 0 && fold('In words', markup`<ul>${items}</ul>`, `${title} in words`)];
}
