// The statistical terms of the page, explained in a tooltip on a column's heading and in one key.
import { markup, type Markup } from './markup.js';

const TERMS: readonly { name: string; heading: RegExp; meaning: string }[] = [
  {
    name: 'PAR-2',
    heading: /^PAR-2\b/,
    meaning: 'Penalised average runtime: the mean time or work to solve, with twice the limit for an unsolved run.',
  },
  { name: 'PAR-10', heading: /^PAR-10\b/, meaning: 'As PAR-2, with ten times the limit for an unsolved run.' },
  {
    name: 'Holm p',
    heading: /\bHolm\b/,
    meaning: "The p-value after Holm's correction for the number of comparisons. Up to 0.05 is significant.",
  },
  {
    name: 'adjusted p',
    heading: /^adjusted p$/,
    meaning: 'The p-value, corrected for the number of comparisons and of interim analyses. Up to 0.05 is significant.',
  },
  { name: '95% CI', heading: /\b95% CI\b/, meaning: 'The 95% confidence interval.' },
  {
    name: 'effect',
    heading: /^effect\b/,
    meaning:
      "Cliff's delta against the reference, averaged over the instances: from -1 (always worse) to +1 (always better).",
  },
  {
    name: 'best, level, mixed, behind',
    heading: /^against the best$/,
    meaning:
      'Against the best configuration. Level: not significantly worse. Mixed: better in one way and worse in another. Behind: significantly worse.',
  },
  {
    name: 'better, worse, mixed, equivalent, unclear',
    heading: /^result$/,
    meaning:
      'The verdict against the reference. Better and worse are significant. Mixed: better in one way and worse in another. Equivalent: any difference is within the margin. Unclear: these runs do not decide.',
  },
  {
    name: 'seed',
    heading: /^(median )?seed$/,
    meaning: 'The median seed, whose runs the row shows. Seeds are ranked by instances solved, then by time and cost.',
  },
  {
    name: 'solved per seed',
    heading: /^solved per seed$/,
    meaning: 'The fewest and the most instances that one seed solved.',
  },
  {
    name: 'mean rank',
    heading: /^mean rank$/,
    meaning: 'The rank among the configurations on an instance, averaged over the instances. 1 is best.',
  },
];

/** The tooltip of a column of figures. */
export const meaningOf = (heading: string): string | undefined =>
  TERMS.find((term) => term.heading.test(heading))?.meaning;

/** Of the terms in these headings. A touch screen shows no tooltips. */
export function keyTo(headings: readonly string[]): Markup[] {
  const used = TERMS.filter(({ heading }) => headings.some((one) => heading.test(one)));
  return used.map(({ name, meaning }) => markup`<dt>${name}</dt><dd>${meaning}</dd>`);
}
