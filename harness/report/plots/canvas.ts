// What all plots share: Observable Plot on a DOM of its own, and an SVG that stands alone.
import * as Plot from '@observablehq/plot';
import { parseHTML } from 'linkedom';
import { wrap } from '../formats/layout.js';
import { escapeHtml } from '../html/markup.js';
import { printable } from '../model.js';

const FONT_SIZE = 12;
export const LINE = 14;
/** At the 240 pt of a column, the text is then 7 pt. */
export const WIDTH = 410;

/** Okabe and Ito's colours without the yellow. */
export const COLOURS = ['#0072b2', '#d55e00', '#009e73', '#cc79a7', '#000000', '#e69f00', '#56b4e9'];

/** One per colour, for print in grey. */
export const DASHES = [undefined, '7 3', '1.8 2.2', '8 2.5 1.8 2.5', '3.5 3', '13 3', '8 2 1.8 2 1.8 2'];

/** There is no font engine to ask, so this errs on the wide side. */
export function textWidth(labels: readonly string[]): number {
  const widthOf = (label: string): number =>
    [...label].reduce(
      (sum, character) => sum + (character > '\u2e7f' ? 1 : /[A-Zmw]/.test(character) ? 0.75 : 0.54),
      0,
    );
  return Math.ceil(FONT_SIZE * labels.reduce((most, label) => Math.max(most, widthOf(label)), 0));
}

/** Cuts the middle, since labels tend to differ at their ends. */
export function shorten(label: string, most = 44): string {
  const characters = [...printable(label)];
  return characters.length <= most
    ? characters.join('')
    : `${characters.slice(0, most / 2 - 1).join('')}…${characters.slice(-most / 2).join('')}`;
}

/** On as many lines as it takes. */
export function wrapLabel(label: string, width: number): string[] {
  return wrap(shorten(label, 120), width, (text) => textWidth([text]));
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
  const svg = Plot.plot({ document, figure: false, className: 'plot', ...options });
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
  const lines = notes.flatMap((note) => wrapLabel(note, width - 16));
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
  return value >= 1e6 ? `${value / 1e6}M` : value >= 1e4 ? `${value / 1e3}k` : String(Number(value.toPrecision(6)));
}

export function legendEntry(label: string, stroke: Plot.LineOptions, x: number, y: number): Plot.Markish[] {
  const place = { frameAnchor: 'bottom-left', dy: y } as const;
  const sample = {
    draw: (path: { moveTo(x: number, y: number): void; lineTo(x: number, y: number): void }) => (
      path.moveTo(0, 0),
      path.lineTo(30, 0)
    ),
  };
  return [
    Plot.dot([0], { ...place, ...stroke, dx: x, symbol: sample } as Plot.DotOptions),
    Plot.text([label], { ...place, dx: x + 36, lineAnchor: 'top', dy: y - 5 }),
  ];
}
