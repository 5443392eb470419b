// The top of the page: what a reader wants to know before any table.
import { ranked, type RowStatistics } from '../../analysis/statistics.js';
import type { Report, Section } from '../model.js';
import { formatBudget, formatNumber, plural, unitOf } from '../numbers.js';
import { titleOf, tooFewInstances } from '../tables.js';
import { markup, type Content, type Markup } from './markup.js';

function names(rows: readonly RowStatistics[]): Content {
  const shown = rows.slice(0, 6).map(({ row }, i) => markup`${i > 0 && '; '}<b>${row.label}</b>`);
  return [shown, rows.length > 6 && ` and ${rows.length - 6} more`];
}

function best({ data, statistics }: Section): Markup {
  const order = ranked(statistics);
  const [{ solved, runs, par2, meanStalls }] = order;
  const tied = order.filter((one) => one.par2 === par2 && one.meanStalls === meanStalls);
  if (solved === 0) {
    const fewest =
      meanStalls !== undefined && markup` Fewest stalls: ${names(tied)}, with ${formatNumber(meanStalls)} on average.`;
    return markup`No run solved its instance within ${formatBudget(data.table.budget)}.${fewest}`;
  }
  return markup`${order.length > 1 && 'Best: '}${names(tied)}, with ${solved} of ${plural(runs, 'run')} solved and a PAR-2 of ${formatNumber(par2)} ${unitOf(data.table.budget)}.`;
}

function differences({ data, statistics }: Section): Content {
  const [better, worse, unclear] = ['better', 'worse', 'unclear'].map((outcome) =>
    statistics.filter((one) => one.againstReference?.outcome === outcome),
  );
  const reference = data.rows[data.table.reference].label;
  if (better.length + worse.length === 0) {
    return unclear.length > 0 && markup` No row differs significantly from ${reference}. ${tooFewInstances(data)}`;
  }
  return [
    better.length > 0 && markup` Significantly better than ${reference}: ${names(better)}.`,
    worse.length > 0 && markup` Significantly worse than ${reference}: ${names(worse)}.`,
    unclear.length > 0 && ` ${plural(unclear.length, 'other row')} cannot be told from it.`,
  ];
}

export function answer({ health, warnings, verdicts }: Report, sections: readonly Section[]): Markup {
  const state =
    warnings.length === 0
      ? markup`<p class="state good">All ${plural(health.total, 'run')} finished. None failed, was starved or is missing.</p>`
      : warnings.map((warning) => markup`<p class="state bad">${warning}</p>`);
  const items = sections.map(
    (section, s) =>
      markup`<dt><a href="#table-${s + 1}">${titleOf(section.data.table)}</a></dt><dd>${section.statistics.length === 0 ? 'No seed is finished yet.' : [best(section), differences(section)]}</dd>`,
  );
  const claims = verdicts.map(
    ({ claim, section, verdict, figures }) =>
      markup`<li><span class="verdict ${verdict.split(' ')[0]}">${verdict}</span><span><b>${claim}</b> (section ${section})<br><small>${figures}.</small></span></li>`,
  );
  return markup`<section id="answer"><h2>The answer</h2>${state}<dl>${items}</dl></section>
${claims.length > 0 && markup`<section id="claims"><h2>The paper's claims</h2><ul class="claims">${claims}</ul></section>`}`;
}
