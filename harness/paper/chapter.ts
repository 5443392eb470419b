// What a reproduction adds to its reports: the published figures, and a chapter with the verdicts.
import type { Experiment } from '../experiment/experiment.js';
import { DEFAULT_MARGIN } from '../experiment/table.js';
import { csvFile, ratioFields } from '../report/csv/fields.js';
import type { Additions, Chapter, Forest } from '../report/model.js';
import type { StoredRuns } from '../store/results.js';
import { plural } from '../text/numbers.js';
import { besidePublished } from './beside.js';
import { futureChapters } from './future.js';
import { POOL_PREFIX } from './pools.js';
import { judgeClaims, type ClaimVerdict, type Reading } from './verdicts.js';

const wordFor = (holds: boolean | undefined): string => (holds === undefined ? 'undecided' : holds ? 'holds' : 'fails');

function figuresOf({ readings }: ClaimVerdict): string {
  if (readings.every(({ tests }) => tests.length === 0)) {
    return 'Its runs are not made yet; the same "carseq reproduce" makes them';
  }
  const describe = ({ name, holds, tests }: Reading): string => {
    const shown = tests.filter((test) => test.holds === holds);
    const parts = shown.map(
      ({ own, other, figures }) => `${own}${own === other ? '' : ` against ${other}`}: ${figures}`,
    );
    return `With ${name} it ${holds === undefined ? 'is undecided' : wordFor(holds)}${parts.length > 0 ? ` (${parts.join('; ')})` : ''}`;
  };
  return readings.map(describe).join('. ');
}

function filesOf(verdicts: readonly ClaimVerdict[]): Chapter['files'] {
  const where = ({ readings }: ClaimVerdict, holds: boolean): string =>
    readings.flatMap((reading) => (reading.holds === holds ? reading.name : [])).join('; ');
  return {
    'verdicts.csv': csvFile(
      ['claim', 'section', 'verdict', 'figures', 'holds_with', 'fails_with'],
      verdicts.map((one) => [one.claim, one.section, one.verdict, figuresOf(one), where(one, true), where(one, false)]),
    ),
    'claim-tests.csv': csvFile(
      'claim reading row other result instances seeds ratio ratio_low ratio_high figures'.split(' '),
      verdicts.flatMap(({ claim, readings }) =>
        readings.flatMap(({ name, tests }) =>
          tests.map(({ own, other, holds, instances, seeds, ratio, figures }) => [
            ...[claim, name, own, other, wordFor(holds), instances, seeds],
            ...ratioFields(ratio),
            figures,
          ]),
        ),
      ),
    ),
  };
}

function forestOf(verdicts: readonly ClaimVerdict[]): Forest {
  const items = verdicts.flatMap(({ claim, readings }) => {
    const several = new Set(readings.flatMap(({ tests }) => tests.map(({ other }) => other))).size > 1;
    return readings.flatMap(({ name, tests }) =>
      tests.flatMap(({ other, ratio }) =>
        ratio ? { label: several ? `${claim}: against ${other}` : claim, series: name, ratio } : [],
      ),
    );
  });
  return {
    kind: 'forest',
    name: 'claims-forest',
    caption:
      'The time ratio behind each claim on speed, with its interval. Left of 1, the row that the claim favours, or the dropped idea, is faster. The band is the margin.',
    margin: DEFAULT_MARGIN,
    items,
  };
}

function tally(verdicts: readonly ClaimVerdict[]): string {
  const count = (verdict: ClaimVerdict['verdict']): number => verdicts.filter((one) => one.verdict === verdict).length;
  return `Of ${plural(verdicts.length, 'claim')}: ${count('confirmed')} confirmed, ${count('contradicted')} contradicted, ${count('depends on the reading')} depending on the reading, ${count('not enough evidence')} undecided.`;
}

export function paperAdditions(experiment: Experiment, stored: StoredRuns): Additions {
  const verdicts = judgeClaims(experiment, stored);
  const sampled = !experiment.tables.some(({ name, pool }) => pool && name.startsWith(POOL_PREFIX));
  const tones = { confirmed: 'good', contradicted: 'bad', 'depends on the reading': 'mixed' } as const;
  const chapter: Chapter = {
    id: 'claims',
    title: "The paper's claims",
    lead: [
      tally(verdicts),
      ...(sampled
        ? ['These verdicts rest on a small sample; "carseq reproduce --until-decided" settles more of them.']
        : []),
    ],
    statements: verdicts.map((one) => ({
      tag: one.verdict,
      tone: one.verdict === 'not enough evidence' ? 'none' : tones[one.verdict],
      text: `${one.claim} (section ${one.section})`,
      detail: figuresOf(one),
    })),
    tables: [],
    charts: [forestOf(verdicts)],
    files: filesOf(verdicts),
  };
  return {
    shows: ({ name }) => !name.startsWith(POOL_PREFIX),
    annotate: besidePublished,
    chapters: [...(verdicts.length > 0 ? [chapter] : []), ...futureChapters(experiment, stored)],
  };
}
