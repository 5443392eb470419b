// HTML in which every value is text unless it is already markup.

export class Markup {
  constructor(readonly source: string) {}
}

export type Content = Markup | string | number | false | undefined | readonly Content[];

const ENTITIES: Readonly<Record<string, string>> = {
  '&': '&amp;',
  '<': '&lt;',
  '>': '&gt;',
  '"': '&quot;',
  "'": '&#39;',
};

export function escapeHtml(text: string): string {
  return text.replace(/[&<>"']/g, (character) => ENTITIES[character]);
}

function sourceOf(content: Content): string {
  if (content instanceof Markup) return content.source;
  if (typeof content === 'object') return content.map(sourceOf).join('');
  return content === false || content === undefined ? '' : escapeHtml(String(content));
}

export function markup(parts: TemplateStringsArray, ...values: Content[]): Markup {
  return new Markup(parts.reduce((source, part, i) => source + sourceOf(values[i - 1]) + part));
}

export const paragraphsHtml = (sentences: readonly string[]): Markup[] =>
  sentences.map((sentence) => markup`<p>${sentence}</p>`);

/** A class from s0 to s8, light to dark. */
export function shadeClass(shade: number): string {
  return `s${shade <= 0 ? 0 : 1 + Math.floor(7 * shade)}`;
}

/** A part that is closed at first. By its name, a page that reloads knows it again. */
export function fold(summary: string, content: Content, name = summary): Markup {
  return markup`<details data-name="${name}"><summary>${summary}</summary>${content}</details>`;
}
