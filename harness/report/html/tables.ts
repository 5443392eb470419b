// A report's tables on the page.
import { sum } from 'simple-statistics';
import { formatCount, plural } from '../../text/numbers.js';
import { distribute } from '../formats/layout.js';
import { isBest, labelCount, textOf, type Cell, type ColumnGroup, type ReportTable } from '../model.js';
import { fold, markup, shadeClass, type Content, type Markup } from './markup.js';
import { meaningOf, withTooltips } from './terms.js';

function cellHtml(cell: Cell, isLabel: boolean): Markup {
  const { text, shade, published } =
    typeof cell === 'string' ? { text: cell, shade: undefined, published: undefined } : cell;
  const content = markup`${text}${published !== undefined && markup` <small>(${published})</small>`}`;
  if (isBest(cell)) return markup`<td><b>${content}</b></td>`;
  if (isLabel) return markup`<th>${content}</th>`;
  return shade === undefined ? markup`<td>${content}</td>` : markup`<td class="${shadeClass(shade)}">${content}</td>`;
}

/** `name` tells the column from all others of its table. */
export function headingHtml(text: string, isLabel: boolean, name = text): Markup {
  const meaning = isLabel ? undefined : meaningOf(text);
  const content = meaning === undefined ? text : markup`<abbr title="${meaning}">${text}</abbr>`;
  return markup`<th${isLabel && markup` class="label"`} data-heading="${name}"><button class="sort">${content}</button></th>`;
}

/** The box around a table, to which the page's script adds a filter. */
export function tableBox(name: string, table: Markup, note: Content): Markup {
  return markup`<div class="table" data-name="${name}"><div class="scroll">${table}</div><p class="note">${note}</p></div>`;
}

/** Pixels, estimated for a wide font: of a table in a window of 1280, of a digit, and of a cell's padding. */
const WIDTHS = { table: 1130, character: 9, padding: 20 };

/** Splits a table that is wider than the page between its column groups. Each panel repeats the columns before them. */
function panelsOf({ header, rows, groups = [] }: ReportTable): (readonly ColumnGroup[])[] {
  const widthOf = (heading: string, column: number): number => {
    const texts = [...heading.split(' '), ...rows.map((row) => textOf(row[column]))];
    return WIDTHS.padding + WIDTHS.character * texts.reduce((most, { length }) => Math.max(most, length), 0);
  };
  const widths = groups.map(({ first, headings }) => sum(headings.map((heading, c) => widthOf(heading, first + c))));
  const room = WIDTHS.table - sum(header.slice(0, groups[0]?.first ?? 0).map(widthOf));
  const blocks = groups.map((_, g) => [g]);
  return distribute(widths, blocks, room, 0).map((panel) => panel.map((g) => groups[g]));
}

function panelHtml(table: ReportTable, groups: readonly ColumnGroup[], body: ReportTable['rows']): Markup {
  const { header, rows, summaryRows = 0, blank = [] } = table;
  const labels = labelCount(table);
  const shared = header
    .slice(0, table.groups?.[0]?.first)
    .flatMap((text, c) => (blank.includes(c) ? [] : { c, text, name: text }));
  const columns = [
    ...shared,
    ...groups.flatMap(({ name, first, headings }) =>
      headings.map((text, h) => ({ c: first + h, text, name: `${name} ${text}` })),
    ),
  ];
  const names =
    groups.length > 0 &&
    markup`<tr class="groups">${shared.map(() => markup`<th></th>`)}${groups.map(({ name, headings }) => markup`<th colspan="${headings.length}">${name}</th>`)}</tr>`;
  const rowHtml = (row: readonly Cell[]): Markup =>
    markup`<tr>${columns.map(({ c }) => cellHtml(row[c], c < labels))}</tr>`;
  return markup`<table data-labels="${labels}"><thead>${names}<tr>${columns.map(({ c, text, name }) => headingHtml(text, c < labels, name))}</tr></thead>
<tbody>${body.map(rowHtml)}</tbody>${summaryRows > 0 && markup`<tfoot>${rows.slice(-summaryRows).map(rowHtml)}</tfoot>`}</table>`;
}

export function tableHtml(table: ReportTable, mostCells: number, omissions: string[]): Content {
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
  const panels = panelsOf(table).map((groups, p, { length }) =>
    tableBox(`${file} ${p + 1}`, panelHtml(table, groups, shown), p === length - 1 ? notes : 'Continued below.'),
  );
  // The sentences repeat the figures, so they are folded away.
  const items = lead.map((sentence) => markup`<li>${withTooltips(sentence)}</li>`);
  return [panels, items.length > 0 && fold('In words', markup`<ul>${items}</ul>`, `${title} in words`)];
}
