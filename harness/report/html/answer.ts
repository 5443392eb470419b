// The top of the page: what a reader wants to know before any table.
import { plural } from '../../text/numbers.js';
import { ofKind, type Part } from '../contents.js';
import { labelCount, type Report } from '../model.js';
import { fold, markup, paragraphsHtml, type Markup } from './markup.js';
import { keyTo } from './terms.js';

export function answer({ health, warnings }: Report, parts: readonly Part[]): Markup {
  const state =
    warnings.length === 0
      ? markup`<p class="state good">All ${plural(health.total, 'run')} finished. None failed or was starved of CPU time.</p>`
      : warnings.map(({ text }) => markup`<p class="state bad">${text}</p>`);
  const entries = parts
    .map(({ heading, blocks }) => ({
      ...heading,
      sentences: ofKind(blocks, 'paragraph').flatMap(({ sentences, inAnswer }) => sentences.slice(0, inAnswer)),
    }))
    .filter(({ sentences }) => sentences.length > 0);
  const items = entries.map(
    ({ id, text, sentences }) =>
      markup`${entries.length > 1 && markup`<dt><a href="#${id}">${text}</a></dt>`}<dd>${paragraphsHtml(sentences)}</dd>`,
  );
  const tables = parts.flatMap(({ blocks }) => ofKind(blocks, 'table')).filter(({ table }) => !table.empty);
  const key = keyTo(tables.flatMap(({ table }) => table.header.slice(labelCount(table))));
  return markup`<section id="answer" data-name="answer"><h2>The answer</h2>${state}<dl class="answers">${items}</dl>${key.length > 0 && fold('Key to the terms', markup`<dl>${key}</dl>`)}</section>`;
}
