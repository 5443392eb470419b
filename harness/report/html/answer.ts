// The top of the page: what a reader wants to know before any table.
import { DEFINITIONS } from '../../../solver/problem/objective.js';
import { unlikeUnits } from '../../analysis/comparison.js';
import { ranked, type RowStatistics } from '../../analysis/statistics.js';
import { formatBudget, formatNumber, plural, unitOf } from '../../experiment/numbers.js';
import { comparedBy } from '../../experiment/objectives.js';
import { nameOf, type Report, type Section } from '../model.js';
import { comparisonSentences } from '../statistics-tables.js';
import { titleOf } from '../tables.js';
import { markup, type Content, type Markup } from './markup.js';

function names(rows: readonly RowStatistics[]): Content {
  const shown = rows.slice(0, 6).map(({ row }, i) => markup`${i > 0 && '; '}<b>${nameOf(row)}</b>`);
  return [shown, rows.length > 6 && ` and ${rows.length - 6} more`];
}

function best({ data, statistics }: Section): Content {
  const order = ranked(statistics);
  const [{ solved, runs, par2, meanCost, meanRank }] = order;
  if (data.rows.some(({ setup }) => unlikeUnits(setup, data.rows[0].setup))) {
    return 'No row is named best, since the solvers count work in unlike units.';
  }
  const tied = order.filter((one) => one.meanRank === meanRank && one.par2 === par2);
  const objective = comparedBy(data.table);
  const stalls =
    !objective || meanCost === undefined || solved === runs
      ? ''
      : `, ${formatNumber(meanCost)} ${DEFINITIONS[objective].many} on average`;
  if (order.every((one) => one.solved === 0)) {
    const fewest = stalls && markup` Ahead on ${objective}: ${names(tied)}${stalls}.`;
    return markup`No run solved its instance within ${formatBudget(data.table.budget)}.${fewest}`;
  }
  return markup`${order.length > 1 && 'Best: '}${names(tied)}, with ${solved} of ${plural(runs, 'run')} solved${stalls} and a PAR-2 of ${formatNumber(par2)} ${unitOf(data.table.budget)}.`;
}

function differences({ data, statistics }: Section): Content {
  const sentences = comparisonSentences(data.table, statistics);
  const reference = data.rows[data.table.reference].label;
  return (
    sentences.length > 0 &&
    markup` Against ${reference}:<ul>${sentences.map((sentence) => markup`<li>${sentence}</li>`)}</ul>`
  );
}

export function answer({ health, warnings, chapters }: Report, sections: readonly Section[]): Markup {
  const state =
    warnings.length === 0
      ? markup`<p class="state good">All ${plural(health.total, 'run')} finished. None failed, was starved or is missing.</p>`
      : warnings.map((warning) => markup`<p class="state bad">${warning}</p>`);
  const items = sections.map(
    (section, s) =>
      markup`<dt><a href="#table-${s + 1}">${titleOf(section.data.table)}</a></dt><dd>${section.statistics.length === 0 ? 'No seed is finished yet.' : [best(section), differences(section)]}</dd>`,
  );
  const leads = chapters.map(
    ({ id, title, lead }) => markup`<dt><a href="#${id}">${title}</a></dt><dd>${lead.slice(0, 2).join(' ')}</dd>`,
  );
  return markup`<section id="answer"><h2>The answer</h2>${state}<dl>${leads}${items}</dl></section>`;
}
