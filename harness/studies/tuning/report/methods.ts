// The tuning's part of the methods paragraph, for a paper.
import type { Chapter } from '../../../report/model.js';
import { formatBudget, plural, quantityOf } from '../../../text/numbers.js';
import type { TuningOutcome } from '../outcome.js';
import type { Estimates } from './estimates.js';

/** By the words that cite them. */
const REFERENCES = {
  'Birattari et al., 2002':
    'M. Birattari, T. Stützle, L. Paquete and K. Varrentrapp (2002). A racing algorithm for configuring metaheuristics. Proceedings of GECCO 2002, 11–18.',
  'Hutter et al., 2009':
    'F. Hutter, H. H. Hoos, K. Leyton-Brown and T. Stützle (2009). ParamILS: an automatic algorithm configuration framework. Journal of Artificial Intelligence Research 36, 267–306.',
  'Hutter et al., 2014':
    'F. Hutter, H. H. Hoos and K. Leyton-Brown (2014). An efficient approach for assessing hyperparameter importance. Proceedings of ICML 2014, 754–762.',
  'Kalbfleisch and Prentice, 2002':
    'J. D. Kalbfleisch and R. L. Prentice (2002). The Statistical Analysis of Failure Time Data, 2nd edition. Wiley.',
  'MacKay, 1992': 'D. J. C. MacKay (1992). Bayesian interpolation. Neural Computation 4(3), 415–447.',
  'Thompson, 1933':
    'W. R. Thompson (1933). On the likelihood that one unknown probability exceeds another in view of the evidence of two samples. Biometrika 25(3–4), 285–294.',
} as const;

const cite = (work: keyof typeof REFERENCES): string => `(${work})`;

function describeValidation({ verdict, heldBack, ignoresSeed }: TuningOutcome): string[] {
  if (!verdict) return [];
  const where = heldBack ? 'held-out instances' : `the training instances${ignoresSeed ? '' : ' with new seeds'}`;
  return [`The best configuration of the race was then validated against the defaults on ${where}, as follows.`];
}

export function tuningMethods(outcome: TuningOutcome, { race, board }: Estimates): Chapter['methods'] {
  const { table } = outcome.tuning;
  const penalty = table.compareBy ? ' that grows with the cost left' : '';
  const sentences = [
    `Parameters were tuned by racing ${cite('Birattari et al., 2002')}: ${plural(board.tried.length, 'configuration')} in ${plural(race.total, 'run')} on ${plural(race.record.split.training.length, 'training instance')}, with a limit of ${formatBudget(table.budget)} per run.`,
    `The race minimised the logarithm of the ${quantityOf(table.budget)} to solve, with a penalty for unsolved runs${penalty}.`,
    'A configuration was eliminated once a surrogate model put it about two standard deviations behind the incumbent.',
    `The surrogate model was a Bayesian linear regression with two-way interactions ${cite('MacKay, 1992')}, fitted with instance effects and Weibull errors that allow for censoring ${cite('Kalbfleisch and Prentice, 2002')}, and new configurations were proposed by Thompson sampling ${cite('Thompson, 1933')}.`,
    ...(board.tried.some(({ scores }) => scores.some(({ capped }) => capped))
      ? [
          `Adaptive capping ${cite('Hutter et al., 2009')} stopped runs that took far longer than the incumbent was predicted to need; these counted as right-censored.`,
        ]
      : []),
    `Parameter importance is a functional ANOVA of the surrogate model ${cite('Hutter et al., 2014')}.`,
    ...describeValidation(outcome),
  ];
  return { sentences, references: REFERENCES };
}
