// The report's chapter on the paper's claims: one finding per claim, with its evidence for the page and the CSV files.
import type { Experiment } from '../../../experiment/experiment.js';
import { DEFAULT_MARGIN } from '../../../experiment/table.js';
import { csvOf, ratioFields, withInterval } from '../../../report/csv/fields.js';
import type { Chapter, Forest, Statement } from '../../../report/model.js';
import type { StoredRuns } from '../../../store/results.js';
import { plural } from '../../../text/numbers.js';
import type { Claim } from './claims.js';
import { FITTED_TABLES } from '../fit/design.js';
import { POOL_PREFIX } from './pools.js';
import { describeReading } from '../readings.js';
import { testClaims, type Case, type Finding, type Test, type TestedClaim } from './verdicts.js';

/** In the order of the report. `verdict` is the coarser word of that column in verdicts.csv. */
const FINDINGS: Readonly<Record<Finding, { verdict: string; tone: Statement['tone'] }>> = {
  holds: { verdict: 'confirmed', tone: 'good' },
  'depends on the reading': { verdict: 'depends on the reading', tone: 'mixed' },
  'depends on the engine': { verdict: 'depends on the reading', tone: 'mixed' },
  'smaller than the margin': { verdict: 'contradicted', tone: 'mixed' },
  'no effect': { verdict: 'contradicted', tone: 'bad' },
  'not replicated': { verdict: 'contradicted', tone: 'bad' },
  reversed: { verdict: 'contradicted', tone: 'bad' },
  undecided: { verdict: 'not enough evidence', tone: 'none' },
  'not claimed': { verdict: 'not enough evidence', tone: 'none' },
};

const SAMPLED =
  'This is a small sample, under one reading of the paper; "carseq reproduce --until-decided" tests the claims in full.';

const isCounted = ({ open, repeats }: Claim): boolean => !open && !repeats;
const wordFor = (holds: boolean | undefined): string => (holds === undefined ? 'undecided' : holds ? 'holds' : 'fails');
const nameOf = ({ reading, clock }: Case): string => `${reading}, in ${clock}`;
const usedInFit = ({ configs }: Claim): boolean => FITTED_TABLES.some((table) => configs.includes(`table-0${table}`));

function evidenceOf({ claim, cases }: TestedClaim): string[] {
  if (cases.every(({ tests }) => tests.length === 0)) {
    return ['No runs yet. Repeat the "carseq reproduce" command to make them.'];
  }
  return cases.flatMap((one) =>
    one.tests.map(({ own, other, holds, failureMode, figures }) => {
      const result = claim.open ? '' : `; ${failureMode ?? wordFor(holds)}`;
      const pair = own === other ? own : `${own} against ${other}`;
      return `Measured in ${one.clock}, with ${describeReading(one.reading)}, ${pair}: ${figures}${result}.`;
    }),
  );
}

function filesOf(tested: readonly TestedClaim[]): Chapter['files'] {
  const where = ({ cases }: TestedClaim, holds: boolean): string =>
    cases.flatMap((one) => (one.holds === holds ? nameOf(one) : [])).join('; ');
  const tests = tested.flatMap(({ claim, cases }) =>
    cases.flatMap(({ reading, clock, tests: own }) => own.map((test) => ({ ...test, claim, reading, clock }))),
  );
  return {
    'verdicts.csv': csvOf(tested, {
      claim: ({ claim }) => claim.claim,
      section: ({ claim }) => claim.section,
      verdict: ({ finding }) => FINDINGS[finding].verdict,
      figures: (one) => evidenceOf(one).join(' '),
      holds_with: (one) => where(one, true),
      fails_with: (one) => where(one, false),
      finding: ({ finding }) => finding,
      table_in_fit: ({ claim }) => usedInFit(claim),
      group: ({ claim }) => (claim.invented ? 'invented details' : 'main'),
      counted: ({ claim }) => isCounted(claim),
    }),
    'claim-tests.csv': csvOf(tests, {
      claim: ({ claim }) => claim.claim,
      reading: ({ reading }) => reading,
      row: ({ own }) => own,
      other: ({ other }) => other,
      result: ({ holds }) => wordFor(holds),
      instances: ({ instances }) => instances,
      seeds: ({ seeds }) => seeds,
      ...withInterval<Test>('ratio', ({ ratio }) => ratioFields(ratio)),
      figures: ({ figures }) => figures,
      clock: ({ clock }) => clock,
      shortfall: ({ failureMode }) => failureMode,
    }),
  };
}

function forestOf(tested: readonly TestedClaim[], clock: string): Forest {
  const items = tested.flatMap(({ claim: { claim, pairs }, cases }) =>
    cases
      .filter((one) => (one.clock === 'calls') === (clock === 'calls'))
      .flatMap(({ reading, tests }) =>
        tests.flatMap(({ other, ratio }) =>
          ratio ? { label: pairs.length > 1 ? `${claim}: against ${other}` : claim, series: reading, ratio } : [],
        ),
      ),
  );
  return {
    kind: 'forest',
    name: clock === 'calls' ? 'claims-forest-calls' : 'claims-forest',
    caption: `The ratio of ${clock === 'calls' ? 'method calls' : 'times'} for each claim on speed, with its confidence interval. Left of 1, the configuration that the claim favours, or the dropped idea, is faster. The band is the equivalence margin.`,
    margin: DEFAULT_MARGIN,
    items,
  };
}

function tally(tested: readonly TestedClaim[], noun: string): string {
  const counted = tested.filter(({ claim }) => isCounted(claim));
  const counts = Object.keys(FINDINGS).flatMap((finding) => {
    const { length } = counted.filter((one) => one.finding === finding);
    return length > 0 ? `${finding} ${length}` : [];
  });
  return counted.length > 0
    ? `Of ${plural(counted.length, noun)}: ${counts.join(', ')}.`
    : 'The paper claims nothing here.';
}

function statementsOf(tested: readonly TestedClaim[]): Statement[] {
  const order = Object.keys(FINDINGS);
  return tested
    .toSorted((a, b) => order.indexOf(a.finding) - order.indexOf(b.finding))
    .map((one) => ({
      tag: one.finding,
      tone: FINDINGS[one.finding].tone,
      text: `${one.claim.claim} (${one.claim.section})${usedInFit(one.claim) ? ' *' : ''}${one.claim.repeats ? ' †' : ''}`,
      evidence: evidenceOf(one),
    }));
}

/** What the marks and findings of these claims mean. */
function keyTo(tested: readonly TestedClaim[]): string[] {
  const isFound = (finding: Finding): boolean => tested.some((one) => one.finding === finding);
  return [
    tested.some(({ claim }) => usedInFit(claim)) && 'A * marks a claim whose table was also used to fit the readings.',
    tested.some(({ claim }) => claim.repeats) &&
      'A † marks one that is not counted, since it shares its test with another or is a variant of one.',
    isFound('depends on the reading') &&
      'A reading is a choice of the propagation and the neighbourhood size s, which the paper leaves open.',
    isFound('depends on the engine') &&
      'A claim depends on the engine if it holds in seconds and fails in method calls, or the reverse.',
    isFound('not replicated') &&
      'A claim is not replicated if it fails under every reading tested; it is reversed only if the opposite is significant under each of several.',
  ].filter((sentence) => sentence !== false);
}

export function claimsChapters(experiment: Experiment, stored: StoredRuns): Chapter[] {
  const tested = testClaims(experiment, stored);
  if (tested.length === 0) return [];
  const [main, invented] = [false, true].map((is) => tested.filter(({ claim }) => !!claim.invented === is));
  const sampled = !experiment.tables.some(({ name, pool }) => pool && name.startsWith(POOL_PREFIX));
  const chapters: Chapter[] = [
    {
      id: 'claims',
      title: "The paper's claims",
      opens: true,
      lead: [tally(main, 'main claim'), ...(sampled ? [SAMPLED] : []), ...keyTo(tested)],
      inAnswer: sampled ? 2 : 1,
      statements: statementsOf(main),
      charts: [forestOf(tested, 'time'), forestOf(tested, 'calls')],
      files: filesOf(tested),
    },
    {
      id: 'invented-claims',
      title: 'Its claims on ideas whose details we had to invent',
      opens: true,
      lead: [
        tally(invented, 'claim'),
        'The paper only sketches these ideas, so the findings say more about our versions than about theirs.',
      ],
      statements: statementsOf(invented),
    },
  ];
  return chapters.filter(({ statements }) => statements?.length);
}
