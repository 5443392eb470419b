// Whom a paper has to credit for the instances that it uses.
import { isDaySet, setsOf } from './catalogue.js';

const PAPER =
  'Laurent Perron and Paul Shaw, "Combining Forces to Solve the Car Sequencing Problem", CPAIOR 2004, LNCS 3011, pages 225 to 239';
const CSPLIB = 'Barbara Smith, "CSPLib Problem 001: Car Sequencing", www.csplib.org/Problems/prob001';

const SOURCES: Readonly<Record<string, string>> = {
  'csplib-easy': `The instances of CSPLib: ${CSPLIB}.`,
  'csplib-hard': `The instances of CSPLib: ${CSPLIB}.`,
  gagne: `The instances pb_*, which Caroline Gagné gave to CSPLib: ${CSPLIB}; and Marc Gravel, Caroline Gagné and Wilson L. Price, "Review and comparison of three methods for the solution of the car sequencing problem", Journal of the Operational Research Society 56 (2005).`,
  'perron-shaw':
    "The instances carseq_*: from Perron and Shaw's generator, as published at github.com/oscar-lib/LearningForOptimizing.",
  roadef:
    'The production days, which Renault gave out for the ROADEF 2005 challenge: Christine Solnon, Van Dat Cung, Alain Nguyen and Christian Artigues, "The car sequencing problem: Overview of state-of-the-art methods and industrial case-study of the ROADEF\'2005 challenge problem", European Journal of Operational Research 191 (2008).',
  generated:
    "The generated instances: by the recipe in section 6.3 of Perron and Shaw's paper; give the sizes, the seed and the threshold.",
  own: 'The other instances are not known to carseq; credit their source.',
};

export function citationsFor(instances: readonly { readonly id: string; readonly set?: string }[]): string[] {
  const sources = instances.map(({ id, set = '' }) => {
    const [known] = setsOf(id);
    return SOURCES[isDaySet(known ?? set) ? 'roadef' : (known ?? (set === 'generated' ? set : 'own'))];
  });
  return [`The method: ${PAPER}. CITATION.cff in carseq's package says how to cite carseq.`, ...new Set(sources)];
}
