// report.html: one file that works offline. It is read from the top: the answer, and then for each table its figures
// and the few plots that answer its question. Everything else is folded away.
import { createHash } from 'node:crypto';
import { plural } from '../../text/numbers.js';
import { blocksOf, MOST_TABLES, ofKind, partsOf, type Block, type Part } from '../contents.js';
import type { Report, Statement } from '../model.js';
import type { Plots } from '../plots/drawn.js';
import { paintsFor, sequenceSvg } from '../plots/sequence-picture.js';
import { pictureOf } from '../plots/sequence-slots.js';
import { LARGE } from '../tables/row-labels.js';
import { answer } from './answer.js';
import { curveControls } from './curve-controls.js';
import { figuresHtml } from './figures.js';
import { follow } from './follow.js';
import { fold, markup, Markup, paragraphsHtml, type Content } from './markup.js';
import { Matrices, REPLAY_PLACE } from './matrix.js';
import { provenance } from './provenance.js';
import { convergenceSvg, runDialog } from './run-dialog.js';
import { STYLE } from './style.js';
import { filterRows, sortKeyOf, tableControls } from './table-controls.js';
import { tableHtml, valuesIn } from './tables.js';

const LIMITS = { cells: 40_000, figureBytes: 2_000_000 };
const SCRIPT = [
  `(${runDialog})(${pictureOf}, ${sequenceSvg}, ${paintsFor}, ${convergenceSvg});`,
  `(${tableControls})(${LARGE}, ${sortKeyOf}, ${filterRows});`,
  `(${curveControls})();`,
  `(${follow})();`,
].join('\n');
/** Nothing but our own script may run, and nothing may be fetched. */
const POLICY = `default-src 'none'; style-src 'unsafe-inline'; script-src 'sha256-${createHash('sha256').update(SCRIPT).digest('base64')}'`;

function statementHtml({ tag, tone, text, evidence }: Statement): Markup {
  const sentences = evidence?.map((sentence) => markup`<p class="note">${sentence}</p>`);
  return markup`<li><span class="verdict ${tone}">${tag}</span><span><b>${text}</b>${sentences && fold('Evidence', sentences, text)}</span></li>`;
}

/** A part gets a `share` of the page's limits. */
function partHtml(
  part: Part,
  plots: Plots | undefined,
  matrices: Matrices,
  share: number,
  omissions: string[],
): Markup {
  const { id, text, section } = part.heading;
  const blocks = part.blocks.filter((block) => block.kind !== 'table' || !block.table.empty);
  const name = section?.data.table.name;
  const own: string[] = [];
  const valuesOf = valuesIn(matrices.report, section);
  const figures = plots && figuresHtml(part, plots, share * LIMITS.figureBytes, own);
  const blockHtml = (block: Block): Content => {
    switch (block.kind) {
      case 'paragraph':
        return paragraphsHtml(block.sentences.slice(block.inAnswer));
      case 'statements':
        return markup`<ul class="claims">${block.statements.map(statementHtml)}</ul>`;
      case 'table': {
        const { title } = block.table;
        const table = tableHtml(block.table, valuesOf, (share * LIMITS.cells) / ofKind(blocks, 'table').length, own);
        // The heading has already given the name with which the title starts.
        const short = title.startsWith(`${name}, `) ? title.slice(`${name}, `.length) : title;
        const heading = short.replace(/^./, (letter) => letter.toUpperCase());
        return block.detail ? fold(heading, table, title) : [!block.untitled && markup`<h3>${heading}</h3>`, table];
      }
      case 'figures':
        return block === ofKind(blocks, 'figures')[0] && figures?.open;
      case 'warnings':
      case 'heading':
        return undefined;
    }
  };
  const body = markup`${blocks.map(blockHtml)}${figures?.folded}${section && matrices.draw(section, valuesOf, own)}`;
  omissions.push(...[...new Set(own)].map((omission) => `${name ?? text}: ${omission}`));
  if (body.source === '') return markup`<div id="${id}"></div>`;
  return markup`<section id="${id}" data-name="${section ? `table ${name}` : `chapter ${id}`}"><h2>${text}</h2>\n${body}</section>`;
}

function headerHtml({ manifest, health, view, reloadSeconds }: Report, isAbridged: boolean): Markup {
  const { name, tables, instances } = manifest.experiment;
  const facts = [
    plural(tables.length, 'table'),
    plural(instances.length, 'instance'),
    plural(health.total, 'run'),
    manifest.started.slice(0, 10),
    ...(reloadSeconds !== undefined
      ? ['reloads as runs finish']
      : health.missing > 0
        ? ['to follow the runs, start "carseq report --watch" on this folder and reload once']
        : []),
  ];
  return markup`<header><h1>${name}${health.missing > 0 && ' (partial)'}${view !== undefined && ' (filtered view)'}</h1>
<p>${facts.join(' · ')}${isAbridged && markup` · <a href="#omissions">some detail is left out</a>`}</p></header>`;
}

export function toHtml(report: Report, plots?: Plots): string {
  const shown = report.sections.slice(0, MOST_TABLES);
  const count = shown.length;
  const parts = partsOf(blocksOf(report)).filter(({ heading: { section } }) => !section || shown.includes(section));
  const matrices = new Matrices(report, count);
  const omissions =
    count < report.sections.length ? [`The page shows the first ${count} of ${report.sections.length} tables.`] : [];
  const body = parts.map((part) => partHtml(part, plots, matrices, part.heading.section ? 1 / count : 1, omissions));
  const data = JSON.stringify(matrices.pageData(omissions)).replaceAll('<', '\\u003c');
  const origin = provenance(report, omissions);
  return markup`<!doctype html>
<html lang="en"><head><meta charset="utf-8"><meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="${POLICY}"><title>${report.manifest.experiment.name} · carseq</title><style>${new Markup(STYLE)}</style></head>
<body class="log"${report.reloadSeconds !== undefined && markup` data-reload="${report.reloadSeconds}"`}>${headerHtml(report, omissions.length > 0)}
<main>${answer(report, parts)}${body}${origin}
${omissions.length > 0 && markup`<section id="omissions" data-name="omissions"><h2>Left out to keep this page small</h2><ul>${omissions.map((omission) => markup`<li>${omission}</li>`)}</ul><p class="note">The tables are computed from all runs, and the CSV files are complete.</p></section>`}</main>
<dialog id="run"><div><form method="dialog"><h2 id="run-title"></h2><select id="run-seed" aria-label="Seed"></select><button>Close</button></form>
<p id="run-facts"></p><div id="run-convergence"></div><div id="run-line" class="scroll"></div><p class="note">${REPLAY_PLACE}</p><pre id="run-replay"></pre></div></dialog>
${report.reloadSeconds !== undefined && markup`<p id="paused" class="state bad" role="status" hidden>Reloading is paused while text is selected.</p>`}
<script type="application/json" id="data">${new Markup(data)}</script><script>${new Markup(SCRIPT)}</script></body></html>
`.source;
}
