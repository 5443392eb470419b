// The top of the page: what a reader wants to know before any table.
import { plural } from '../../text/numbers.js';
import type { Report, Section } from '../model.js';
import { comparisonSentences } from '../tables/all-seeds.js';
import { titleOf } from '../tables/by-kind.js';
import { markup, type Content, type Markup } from './markup.js';

function differences({ data, statistics, ranked }: Section): Content {
  const sentences = comparisonSentences(data.table, statistics, ranked);
  const reference = data.reference.label;
  return (
    sentences.length > 0 &&
    markup`<p>Against ${reference}:</p><ul>${sentences.map((sentence) => markup`<li>${sentence}</li>`)}</ul>`
  );
}

export function answer({ health, warnings, chapters }: Report, sections: readonly Section[]): Markup {
  const state =
    warnings.length === 0
      ? markup`<p class="state good">All ${plural(health.total, 'run')} finished. None failed, was starved or is missing.</p>`
      : warnings.map((warning) => markup`<p class="state bad">${warning}</p>`);
  const items = sections.map(
    (section, s) =>
      markup`<dt><a href="#table-${s + 1}">${titleOf(section.data.table)}</a></dt><dd>${section.answer.map((sentence, i) => (i === 0 ? markup`<p><b>${sentence}</b></p>` : markup`<p>${sentence}</p>`))}${differences(section)}</dd>`,
  );
  const leads = chapters.map(
    ({ id, title, lead }) => markup`<dt><a href="#${id}">${title}</a></dt><dd>${lead.slice(0, 2).join(' ')}</dd>`,
  );
  return markup`<section id="answer"><h2>The answer</h2>${state}<dl>${leads}${items}</dl></section>`;
}
