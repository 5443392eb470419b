// Plots on the page: the few that answer the question in sight, and the others folded away.
import { plural } from '../../text/numbers.js';
import { ofKind, type Part } from '../contents.js';
import type { Plots } from '../plots/drawn.js';
import type { Figure } from '../plots/figure.js';
import { selectSeries, type Series } from '../plots/series.js';
import { strokeOf } from '../plots/styles.js';
import { fold, markup, Markup, type Content } from './markup.js';

const MOST_OPEN = 3;
const SCALE_SWITCH = markup` <span class="switch"><button data-scale="log">log</button><button data-scale="linear">linear</button></span>`;
/** A wider plot gets a row of its own, and scrolls before its text gets too small to read. */
const COLUMN_WIDTH = 420;
const LEAST_ZOOM = 0.8;

function figureHtml({ scale, svg, caption, notes = [], name }: Figure, endings: Plots['endings']): Markup {
  const width = Number(/ width="([\d.]+)"/.exec(svg)?.[1]);
  const isWide = width > COLUMN_WIDTH;
  const picture = isWide
    ? markup`<div class="scroll"><div style="min-width: ${Math.round(LEAST_ZOOM * width)}px">${new Markup(svg)}</div></div>`
    : new Markup(svg);
  const files = endings.map((ending) => markup` <a href="plots/${name}.${ending}">${ending.toUpperCase()}</a>`);
  return markup`<figure class="${isWide ? 'wide' : scale}" data-name="${name}">${picture}<figcaption>${[caption, ...notes].join(' ')}${files}${scale && SCALE_SWITCH}</figcaption></figure>`;
}

function curveChoice({ row, label, style, optional }: Series): Markup {
  const { stroke, strokeWidth, strokeDasharray = 'none' } = strokeOf(style);
  const sample = markup`<svg width="30" height="10" aria-hidden="true"><path d="M0 5h30" stroke="${stroke}" stroke-width="${strokeWidth}" stroke-dasharray="${strokeDasharray}"/></svg>`;
  return markup`<label><input type="checkbox" data-name="${row.label}" data-style="${style}"${!optional && markup` checked`}><span>${sample} ${label}</span></label>`;
}

export function figuresHtml(
  { heading: { section }, blocks }: Part,
  { drawn, endings }: Plots,
  mostBytes: number,
  omissions: string[],
): { open: Content; folded: Content } {
  const own = ofKind(blocks, 'figures');
  omissions.push(...own.flatMap((block) => drawn.get(block)?.omissions ?? []));
  const { series = [], total = 0 } = section ? selectSeries(section) : {};
  if (total > series.length) {
    omissions.push(`The curves leave out the ${plural(total - series.length, 'worst configuration')}.`);
  }
  const curves = markup`<div class="curves">${series.map(curveChoice)}</div>`;
  let [bytesLeft, tooLarge] = [mostBytes - curves.source.length, 0];
  const fits = ({ svg }: Figure): boolean => {
    if (svg.length > bytesLeft) tooLarge++;
    return svg.length <= bytesLeft && (bytesLeft -= svg.length) >= 0;
  };
  const shown = own
    .map((block) => ({ ...block, figures: drawn.get(block)?.figures.filter((one) => !one.empty && fits(one)) ?? [] }))
    .filter(({ figures }) => figures.length > 0);
  if (tooLarge > 0) omissions.push(`${plural(tooLarge, 'plot')} can be found in plots/ only.`);

  const leading = shown.filter(({ detail }) => !detail).slice(0, MOST_OPEN);
  const [open, others] = [leading, shown.filter((block) => !leading.includes(block))].map((some) =>
    some.flatMap(({ figures }) => figures),
  );
  const grid = (figures: readonly Figure[]): Markup =>
    markup`<div class="figures">${figures.map((one) => figureHtml(one, endings))}</div>`;
  const choices =
    series.length > 1 &&
    fold(`Choose among ${plural(series.length, 'curve')}, or click a legend entry`, curves, 'curves');
  // The two scales of one plot count once.
  const count = others.filter(({ scale }) => scale !== 'linear').length;
  const summary = plural(count, open.length > 0 ? 'more plot' : 'plot');
  return {
    open: open.length > 0 && [grid(open), choices],
    folded: count > 0 && fold(summary, [grid(others), open.length === 0 && choices], 'more plots'),
  };
}
