// What all plots share: Observable Plot on a DOM of its own, and an SVG that stands alone.
import * as Plot from '@observablehq/plot';
import { parseHTML } from 'linkedom';
import { formatShort } from '../../text/numbers.js';
import { wrap } from '../formats/layout.js';
import { escapeHtml } from '../html/markup.js';
import { printable } from '../model.js';
import { widthOf } from './font.js';
import { strokeOf, symbolOf } from './styles.js';

const FONT_SIZE = 12;
const LINE = 14;
/** At the 240 pt of a column, the text is then 7 pt. */
export const WIDTH = 410;

/** Of the widest label, with a little to spare. */
export function textWidth(labels: readonly string[]): number {
  const widths = labels.map(widthOf);
  return Math.ceil(1.02 * FONT_SIZE * widths.reduce((most, width) => Math.max(most, width), 0));
}

/** Cuts the middle of a label until it fits so many pixels. */
export function fitLabel(label: string, width: number): string {
  let most = 120;
  while (most > 4 && textWidth([shorten(label, most)]) > width) most -= 2;
  return shorten(label, most);
}

/** Cuts the middle, since labels tend to differ at their ends. */
export function shorten(label: string, most = 44): string {
  const characters = [...printable(label)];
  return characters.length <= most
    ? characters.join('')
    : `${characters.slice(0, most / 2 - 1).join('')}…${characters.slice(-most / 2).join('')}`;
}

/** On as many lines as it takes. */
export function wrapText(text: string, width: number): string[] {
  return wrap(printable(text), width, (line) => textWidth([line]));
}

/** A y axis with a row per label, at 0, 1 and so on, and the room that the rows take. */
export function labelledRows(
  labels: readonly string[],
  width = WIDTH,
): { y: Plot.ScaleOptions; height: number; marginLeft: number } {
  const wrapped = labels.map((label) => wrapText(shorten(label, 120), 0.46 * width));
  const tickFormat = (row: number): string => wrapped[row].join('\n');
  return {
    y: { domain: [labels.length - 0.4, -0.6], label: null, ticks: [...labels.keys()], tickSize: 0, tickFormat },
    height: labels.length * Math.max(...wrapped.map(({ length }) => 10 + FONT_SIZE * length)),
    marginLeft: Math.max(30, textWidth(wrapped.flat()) + 14),
  };
}

function serialise(node: Node): string {
  if (node.nodeType === node.TEXT_NODE) return escapeHtml(node.textContent ?? '');
  const { localName, attributes, childNodes } = node as Element;
  if (localName === 'style') return '';
  const list = [...attributes].map(
    ({ name, value }) =>
      ` ${name}="${escapeHtml(name === 'd' || name === 'transform' ? value.replace(/(\.\d\d)\d+/g, '$1') : value)}"`,
  );
  return `<${localName}${list.join('')}>${[...childNodes].map(serialise).join('')}</${localName}>`;
}

/** Styles become attributes, and the text is XML, because converters to PDF are stricter than browsers. */
export function render(title: string, options: Plot.PlotOptions): string {
  const { document } = parseHTML('<!doctype html><html><body></body></html>');
  const x = { labelOffset: 36, ...options.x };
  const svg = Plot.plot({ document, figure: false, className: 'plot', ...options, x });
  const attributes = {
    xmlns: 'http://www.w3.org/2000/svg',
    'font-family': 'Helvetica, Arial, sans-serif',
    'font-size': FONT_SIZE,
    color: '#222',
    role: 'img',
  };
  for (const [name, value] of Object.entries(attributes)) svg.setAttribute(name, String(value));
  const backdrop = `<title>${escapeHtml(printable(title))}</title><rect width="100%" height="100%" fill="#fff"></rect>`;
  return serialise(svg).replace('>', () => `>${backdrop}`);
}

/** The width and the height of a finished plot, in pixels. */
export function sizeOf(svg: string): number[] {
  return ['width', 'height'].map((side) => Number(new RegExp(` ${side}="([\\d.]+)"`).exec(svg)?.[1]));
}

/** Adds lines of text below a finished plot. */
export function withNotes(svg: string, notes: readonly string[]): string {
  const [width, height] = sizeOf(svg);
  const lines = notes.flatMap((note) => wrapText(note, width - 16));
  if (lines.length === 0) return svg;
  const taller = height + LINE * lines.length + 6;
  const texts = lines.map(
    (line, i) => `<text x="8" y="${height + LINE * (i + 1)}" text-anchor="start">${escapeHtml(line)}</text>`,
  );
  return svg
    .replace(/ height="[\d.]+"/, ` height="${taller}"`)
    .replace(/ viewBox="[^"]*"/, ` viewBox="0 0 ${width} ${taller}"`)
    .replace(/<\/svg>$/, (end) => texts.join('') + end);
}

export const AXIS = { labelAnchor: 'center', labelArrow: 'none' } as const;

export function plainTick(value: number): string {
  return value < 0 ? `−${formatShort(-value, 6)}` : formatShort(value, 6);
}

const LINE_SAMPLE: Plot.SymbolType = {
  draw(path: { moveTo(x: number, y: number): void; lineTo(x: number, y: number): void }) {
    path.moveTo(0, 0);
    path.lineTo(30, 0);
  },
};

const MARGIN = 64;

/** Some sentences and then an entry per series. On the page, a click on an entry switches the curves of its style. */
export function legendBelow(
  sentences: readonly string[],
  series: readonly { readonly name: string; readonly style: number }[],
  symbol = false,
  marginLeft = MARGIN,
): { height: number; marks: Plot.Markish[] } {
  const heading = sentences.flatMap((sentence) => wrapText(sentence, WIDTH - 16));
  const labels = series.map(({ name }) => wrapText(shorten(name, 120), WIDTH - 50));
  const columns = Math.max(1, Math.min(4, Math.floor((WIDTH - 12) / (textWidth(labels.flat()) + 46))));
  const corner = { frameAnchor: 'bottom-left', lineAnchor: 'top' } as const;
  let height = LINE * heading.length + 2;
  const entries = series.map(({ style }, s) => {
    const [dx, dy] = [((s % columns) * (WIDTH - 12)) / columns + 8 - marginLeft, 56 + height];
    const [place, stroke] = [{ ...corner, dx, dy, className: `legend-${style}` }, strokeOf(style)];
    // Labels stand side by side only if each fits on one line.
    if (s % columns === columns - 1 || s === series.length - 1) height += 5 + FONT_SIZE * labels[s].length;
    return [
      Plot.dot([0], { ...place, ...stroke, symbol: LINE_SAMPLE }),
      symbol ? Plot.dot([0], { ...place, dx: dx + 15, r: 3, fill: stroke.stroke, symbol: symbolOf(style) }) : null,
      Plot.text([labels[s].join('\n')], { ...place, dx: dx + 36, dy: dy - 5 }),
    ];
  });
  const text = Plot.text([heading.join('\n')], { ...corner, lineHeight: LINE / FONT_SIZE, dx: 8 - marginLeft, dy: 48 });
  return { height, marks: [text, ...entries] };
}

/** The size and margins of a plot of the usual width, above its legend. */
export function frame(legend = { height: 0 }, height = 260): Plot.PlotOptions {
  return {
    width: WIDTH,
    height: height + legend.height,
    marginTop: 12,
    marginLeft: MARGIN,
    marginRight: 22,
    marginBottom: 52 + legend.height,
  };
}

/** Round values from `low` to `high` on a logarithmic axis, at most `most` of them. */
export function logTicks(low: number, high: number, most: number): number[] {
  const powers = Array.from({ length: 40 }, (_, i) => i - 20);
  const within = (mantissas: readonly number[], stride = 1): number[] =>
    powers
      .filter((power) => power % stride === 0)
      .flatMap((power) => mantissas.map((mantissa) => Number(`${mantissa}e${power}`)))
      .filter((tick) => tick >= low * 0.999 && tick <= high * 1.001);
  const choices = [
    within([1, 1.5, 2, 3, 4, 5, 6, 8]),
    within([1, 2, 5]),
    within([1, 3]),
    ...[1, 2, 3, 4, 6].map((stride) => within([1], stride)),
  ];
  return choices.find(({ length }) => length <= most) ?? [];
}

export const LINEAR_AXIS = { ...AXIS, ticks: 5, tickFormat: plainTick };

/** The options of a logarithmic axis. Left to itself, Plot would leave some ticks without a label. */
export function logAxis(low: number, high: number, most = 6): Plot.ScaleOptions {
  return { ...AXIS, type: 'log', domain: [low, high], ticks: logTicks(low, high, most), tickFormat: plainTick };
}
