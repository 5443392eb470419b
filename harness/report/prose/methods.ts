// A methods paragraph for a paper, with its references. It names only the methods that this report used.
import { isRelative, DEFINITIONS } from '../../../solver/problem/objective.js';
import { measureName } from '../../analysis/effects.js';
import { isKnown } from '../../analysis/ratio.js';
import { MOST_PAIRED } from '../../analysis/ranking.js';
import { DEFAULT_MARGIN } from '../../experiment/table.js';
import { formatBudget, formatCount, plural, quantityOf } from '../../text/numbers.js';
import type { Chapter, Section } from '../model.js';

/** By the words that cite them. */
const REFERENCES = {
  'Benavoli et al., 2016':
    'A. Benavoli, G. Corani and F. Mangili (2016). Should we really use post-hoc tests based on mean-ranks? Journal of Machine Learning Research 17(5), 1–10.',
  'Berthold, 2013':
    'T. Berthold (2013). Measuring the impact of primal heuristics. Operations Research Letters 41(6), 611–614.',
  'Cliff, 1993':
    'N. Cliff (1993). Dominance statistics: ordinal analyses to answer ordinal questions. Psychological Bulletin 114(3), 494–509.',
  'Demšar, 2006':
    'J. Demšar (2006). Statistical comparisons of classifiers over multiple data sets. Journal of Machine Learning Research 7, 1–30.',
  'Friedman, 1937':
    'M. Friedman (1937). The use of ranks to avoid the assumption of normality implicit in the analysis of variance. Journal of the American Statistical Association 32(200), 675–701.',
  'Gehan, 1965':
    'E. A. Gehan (1965). A generalized Wilcoxon test for comparing arbitrarily singly-censored samples. Biometrika 52(1–2), 203–223.',
  'Hodges and Lehmann, 1963':
    'J. L. Hodges and E. L. Lehmann (1963). Estimates of location based on rank tests. Annals of Mathematical Statistics 34(2), 598–611.',
  'Holm, 1979':
    'S. Holm (1979). A simple sequentially rejective multiple test procedure. Scandinavian Journal of Statistics 6(2), 65–70.',
  'Jennison and Turnbull, 2000':
    'C. Jennison and B. W. Turnbull (2000). Group Sequential Methods with Applications to Clinical Trials. Chapman & Hall/CRC.',
  'Wilcoxon, 1945': 'F. Wilcoxon (1945). Individual comparisons by ranking methods. Biometrics Bulletin 1(6), 80–83.',
  'Wilson, 1927':
    'E. B. Wilson (1927). Probable inference, the law of succession, and statistical inference. Journal of the American Statistical Association 22(158), 209–212.',
} as const;

const cite = (...works: (keyof typeof REFERENCES)[]): string => `(${works.join('; ')})`;

/** Tables may differ in a setting. */
const either = (values: readonly (string | number)[]): string => [...new Set(values)].join(' or ');

function describeRuns(sections: readonly Section[]): string[] {
  const tables = sections.map(({ compared }) => compared.evidence.table);
  const designs = new Set(
    sections.map(({ compared: { evidence, rows } }) => {
      const { seeds, pool, budget } = evidence.table;
      const upTo = pool || rows.some((row) => row.seeds.length < seeds.length) ? 'up to ' : '';
      return `on ${pool ? 'up to ' : ''}${plural(evidence.instances.length, 'instance')} with ${upTo}${plural(seeds.length, 'seed')} and a limit of ${formatBudget(budget)} per run`;
    }),
  );
  const goals = either(tables.map(({ goal }) => (goal === 'optimal' ? 'a proved optimum' : 'cost 0')));
  const anySolved = sections.some(({ ranked }) => ranked.some(({ solved }) => solved > 0));
  const quantity = either(tables.map(({ budget }) => quantityOf(budget)));
  return [
    `Each configuration was run ${designs.size > 3 ? 'with the instances, seeds and limit of its table' : [...designs].join(', or ')}, and every final sequence was verified by an independent checker.`,
    ...(anySolved
      ? [
          `A run counts as solved once it reaches ${goals}; the others are right-censored at the limit.`,
          `The share solved has a 95% score interval ${cite('Wilson, 1927')}, and PAR-2 is the mean ${quantity} with twice the limit for an unsolved run.`,
        ]
      : []),
    `The primal integral ${cite('Berthold, 2013')} is divided by the limit, and is relative to the known optimum or else to the least cost of any run compared.`,
  ];
}

function describeVerdicts(sections: readonly Section[]): string[] {
  const judged = sections.flatMap(({ compared: { table }, ranked }) => {
    const verdicts = ranked.flatMap(({ againstReference: verdict }) => (verdict?.ratio ? [verdict] : []));
    return verdicts.length > 0 ? [{ table, verdicts }] : [];
  });
  if (judged.length === 0) return [];
  const verdicts = judged.flatMap((one) => one.verdicts);
  const timed = judged.filter((one) => one.verdicts.some(({ byCost }) => !byCost)).map(({ table }) => table);
  const costed = judged.flatMap(({ table }) => table.compareBy ?? []);
  const units = either(
    verdicts.map(({ unit }) => (unit === 'run' ? 'pair of runs from different sweeps' : 'instance')),
  );
  const quantity = either(judged.map(({ table }) => quantityOf(table.budget)));
  const aspects = [
    'errors',
    'the share solved',
    ...(costed.length > 0 ? ['cost'] : []),
    ...(timed.length > 0 ? [quantity] : []),
  ];
  const margins = [
    '1/12 of the runs',
    ...new Set(
      costed.map((objective) =>
        isRelative(objective) ? '1/12 of a percent of the score' : `1/12 ${DEFINITIONS[objective].one} per run`,
      ),
    ),
    ...(timed.length > 0
      ? [`a factor of ${either(timed.map(({ margin = DEFAULT_MARGIN }) => margin))} in ${quantity}`]
      : []),
  ];
  const listed = (items: readonly string[]): string => new Intl.ListFormat('en-GB').format(items);
  return [
    `Configurations were compared with the reference by two-sided sign-flip permutation tests at the 5% level, with the ${units} as the sampling unit: one on Cliff's delta ${cite('Cliff, 1993')} of the runs, and one each on ${listed(aspects)}.`,
    judged.some(({ table, verdicts: own }) => !table.pool && own.length > 1) &&
      `The p-values were adjusted for the number of configurations by Holm's method ${cite('Holm, 1979')}.`,
    judged.some(({ table }) => table.pool) &&
      `Runs were added in a group-sequential design ${cite('Jennison and Turnbull, 2000')}, with alpha split in advance over the interim analyses and the configurations by Bonferroni's inequality.`,
    verdicts.some(({ ratio }) => ratio && isKnown(ratio)) &&
      `Ratios of ${quantity} are Hodges–Lehmann estimates ${cite('Hodges and Lehmann, 1963')} on a logarithmic scale, with Gehan's scores ${cite('Gehan, 1965')} for censored runs; their 95% intervals invert the test.`,
    verdicts.some(({ inWork }) => inWork) &&
      'A result is mixed where the time of the runs disagrees with their work, significantly and beyond the margin.',
    verdicts.some(({ disturbed }) => disturbed) &&
      'Runs that stayed disturbed by other load were treated as missing, with worst-case and best-case imputation.',
    `Configurations are called equivalent if the 95% intervals of their differences lie within ${listed(margins)}.`,
  ].filter((sentence) => sentence !== false);
}

function describeRanks(sections: readonly Section[]): string[] {
  const ranked = sections.flatMap(({ ranking, compared: { table } }) => (ranking ? [{ ranking, table }] : []));
  if (ranked.length === 0) return [];
  const measures = either(ranked.map(({ ranking, table }) => measureName(table, ranking.measure)));
  const among = ranked.some(({ ranking }) => ranking.ranks.length > MOST_PAIRED)
    ? ` among the ${formatCount(MOST_PAIRED)} best`
    : '';
  return [
    `The configurations were also ranked on each instance by ${measures} over the seeds, and compared by Friedman's test with the correction for ties ${cite('Friedman, 1937', 'Demšar, 2006')}.`,
    `All pairs${among} were compared by Wilcoxon's two-sided signed-rank test ${cite('Wilcoxon, 1945', 'Benavoli et al., 2016')}, without zero differences and with Holm's correction for every possible pair ${cite('Holm, 1979')}.`,
  ];
}

/** Undefined until some table has a finished seed, or a study has methods of its own. */
export function methodsOf(
  all: readonly Section[],
  chapters: readonly Chapter[] = [],
): { paragraph: string; references: string[] } | undefined {
  const sections = all.filter(({ ranked }) => ranked.length > 0);
  const studies = chapters.flatMap(({ methods }) => methods ?? []);
  if (sections.length + studies.length === 0) return undefined;
  const own =
    sections.length > 0 ? [...describeRuns(sections), ...describeVerdicts(sections), ...describeRanks(sections)] : [];
  const paragraph = [...studies.flatMap(({ sentences }) => sentences), ...own].join(' ');
  const cited = [...Object.entries(REFERENCES), ...studies.flatMap(({ references }) => Object.entries(references))]
    .filter(([words]) => paragraph.includes(words))
    .sort(([a], [b]) => a.localeCompare(b, 'en'));
  return { paragraph, references: cited.map(([, full]) => full) };
}
