// A report's tables on the page.
import { formatCount, plural } from '../../text/numbers.js';
import { isBest, labelCount, type Cell, type ReportTable } from '../model.js';
import { fold, markup, shadeClass, type Content, type Markup } from './markup.js';
import { meaningOf } from './terms.js';

function cellHtml(cell: Cell, isLabel: boolean): Markup {
  const { text, shade, published } = typeof cell === 'string' ? { text: cell } : cell;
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

function gridHtml(table: ReportTable, body: ReportTable['rows']): Markup {
  const { header, rows, groups = [], summaryRows = 0 } = table;
  const labels = labelCount(table);
  const shared = header.slice(0, groups[0]?.first);
  const headings = [...shared, ...groups.flatMap((group) => group.headings)];
  const names =
    groups.length > 0 &&
    markup`<tr class="groups">${shared.map(() => markup`<th></th>`)}${groups.map(({ name, headings }) => markup`<th colspan="${headings.length}">${name}</th>`)}</tr>`;
  const rowHtml = (row: readonly Cell[]): Markup =>
    markup`<tr>${row.map((cell, c) => cellHtml(cell, c < labels))}</tr>`;
  return markup`<table data-labels="${labels}"><thead>${names}<tr>${headings.map((text, c) => headingHtml(text, c < labels, header[c]))}</tr></thead>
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
  const box = tableBox(file, gridHtml(table, shown), notes);
  // The sentences repeat the figures, so they are folded away.
  const items = lead.map((sentence) => markup`<li>${sentence}</li>`);
  return [box, items.length > 0 && fold('In words', markup`<ul>${items}</ul>`, `${title} in words`)];
}
