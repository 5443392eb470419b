// What a comparison of folders adds to its reports: each configuration against its counterpart, and what could not be
// checked.
import type { Chapter } from '../../report/model.js';
import { describeVerdict } from '../../report/prose/verdicts.js';
import { firstFew, formatCount, plural } from '../../text/numbers.js';
import type { Change, TableChanges } from './gate.js';

export interface ChangeSentences {
  /** A sentence per configuration that fails the gate. */
  readonly failures: readonly string[];
  /** A sentence per part in which a change for the worse would have gone unseen. */
  readonly unchecked: readonly string[];
  readonly chapter: Chapter;
}

const MOST_SENTENCES = 12;

type Category = 'better' | 'worse' | 'mixed' | 'unchanged' | 'unclear' | 'not compared';

/** Identical runs are unchanged even where they are too few, or solve too little, for a test to call them equivalent. */
function categoryOf({ verdict, fails, identical }: Change): Category {
  if (fails) return verdict?.outcome === 'mixed' || verdict?.outcome === 'better' ? 'mixed' : 'worse';
  if (!verdict) return 'not compared';
  if (verdict.inWork) return 'mixed';
  return identical || verdict.outcome === 'equivalent' ? 'unchanged' : verdict.outcome;
}

function describeCounts(changes: readonly Change[]): string {
  const count = (category: Category): number => changes.filter((one) => categoryOf(one) === category).length;
  const rare = (['mixed', 'unclear', 'not compared'] as const).filter((category) => count(category) > 0);
  const counts = (['better', 'worse', 'unchanged', ...rare] as const).map(
    (category) => `${formatCount(count(category))} ${category}`,
  );
  return `Of ${plural(changes.length, 'configuration')}: ${counts.join(', ')}.`;
}

function describeChange(change: Change): string[] {
  const { name, counterpart, verdict, moreErrors } = change;
  const errors =
    moreErrors &&
    `${name} has ${plural(moreErrors.now, 'error')} against ${formatCount(moreErrors.before)}, such as: ${moreErrors.example}`;
  const result = verdict && describeVerdict(`Against ${counterpart}: ${name}`, verdict, change);
  return [result, errors].filter((part) => part !== undefined);
}

function describeGap({ name, counterpart, verdict, identical, compared, lacking, fails }: Change): string[] {
  if (!counterpart) return [`${name} has no counterpart in the first folder.`];
  if (compared === 0) return [`${name} shares no finished run with its counterpart.`];
  if (verdict?.otherCpu === compared) return [`${name} ran on another CPU model than its counterpart.`];
  const open =
    !fails &&
    !identical &&
    verdict?.outcome === 'unclear' &&
    (verdict.differences?.some(({ mayLose }) => mayLose) ?? true);
  return [
    ...(lacking > 0 ? [`${name} lacks ${plural(lacking, 'run')} that its counterpart has.`] : []),
    ...(verdict?.otherCpu
      ? [`${name} has ${plural(verdict.otherCpu, 'run')} from another CPU model than its counterpart.`]
      : []),
    ...(open ? [`${name} may be worse: its ${plural(compared, 'run')} neither show that nor rule it out.`] : []),
  ];
}

export function describeChanges(tables: readonly TableChanges[], firstFolder: string): ChangeSentences {
  const changes = tables.flatMap(({ table, changes: own }) => own.map((change) => ({ ...change, table })));
  const within = (table: string, sentences: readonly string[]): string[] =>
    sentences.length === 0 ? [] : [(tables.length > 1 ? `Table ${table}. ` : '') + sentences.join(' ')];
  const sentencesOn = (wanted: (change: Change) => boolean): string[] =>
    changes.filter(wanted).flatMap((one) => within(one.table, describeChange(one)));
  const failures = sentencesOn(({ fails }) => fails);
  const gains = sentencesOn((one) => !one.fails && ['better', 'mixed'].includes(categoryOf(one)));
  const answer = [describeCounts(changes), ...firstFew([...failures, ...gains], MOST_SENTENCES)];
  const others = [
    ...sentencesOn((one) => categoryOf(one) === 'unclear'),
    ...sentencesOn((one) => categoryOf(one) === 'unchanged' && !one.identical),
  ];
  const unchecked = [
    ...changes.flatMap((one) => within(one.table, describeGap(one))),
    ...tables.flatMap(({ table, dropped }) =>
      dropped.flatMap((name) => within(table, [`${name} is in no later folder.`])),
    ),
  ].map((sentence) => `Not checked: ${sentence}`);
  const chapter = {
    id: 'changes',
    title: `Each configuration against its counterpart in ${firstFolder}`,
    opens: true,
    lead: [...answer, ...firstFew(others, MOST_SENTENCES), ...firstFew(unchecked, MOST_SENTENCES)],
    inAnswer: answer.length,
  };
  return { failures, unchecked, chapter };
}
