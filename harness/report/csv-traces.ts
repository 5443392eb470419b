// traces.csv. It has millions of lines, so it is made from the journal's bytes without parsing them.
import { hasStalls } from '../../solver/problem/objective.js';
import type { InstanceEntry, Setup } from '../experiment/experiment.js';
import { hasViolations, objectiveOf } from '../experiment/objectives.js';
import { listedRuns } from '../store/results.js';
import { TraceBatch } from '../store/traces.js';
import { getOrMake } from '../system/maps.js';
import { csvFields } from './csv.js';
import type { Report } from './model.js';

const [OPEN, CLOSE, COMMA, NEWLINE] = Buffer.from('[],\n');
const NULL = Buffer.from('null');
const PIECE = 1 << 20;

/** What the lines of a run have in common, except for the seed. */
interface Frame {
  readonly start: Uint8Array;
  /** Where the file has the last two columns: the objective, between commas. */
  readonly objective?: Uint8Array;
  readonly hasStalls: boolean;
}

function* linesOf(
  { text, starts, ends, size }: TraceBatch,
  frames: readonly Frame[],
  seeds: readonly number[],
): Generator<Uint8Array> {
  let out = Buffer.allocUnsafe(PIECE);
  let used = 0;
  for (let run = 0; run < size; run++) {
    const { start, objective, hasStalls } = frames[run];
    const seed = `${seeds[run]},`;
    for (let at = starts[run]; at < ends[run]; at++) {
      if (text[at] !== OPEN) continue;
      if (used + start.length + 200 > out.length) {
        yield out.subarray(0, used);
        [out, used] = [Buffer.allocUnsafe(PIECE + start.length), 0];
      }
      out.set(start, used);
      used += start.length;
      for (let i = 0; i < seed.length; i++) out[used++] = seed.charCodeAt(i);
      let cost = at;
      for (at++; text[at] !== CLOSE; at++) {
        if (text[at] === NULL[0]) at += NULL.length;
        if (text[at] === COMMA) cost = at + 1;
        out[used++] = text[at];
      }
      if (objective) {
        if (!hasStalls) used -= at - cost;
        out.set(objective, used);
        for (used += objective.length; cost < at; cost++) out[used++] = text[cost];
      }
      out[used++] = NEWLINE;
    }
  }
  yield out.subarray(0, used);
}

/** Only a sweep with violations has the last two columns. Its runs have no stalls to show. */
export function* tracesCsv({ manifest: { experiment }, results }: Report): Generator<string | Uint8Array> {
  const costed = hasViolations(experiment);
  yield `${csvFields(['config', 'instance', 'seed', 'seconds', 'work', 'stalls', ...(costed ? ['objective', 'cost'] : [])])}\n`;

  const known = new Map<Setup, Map<InstanceEntry, Frame>>();
  const frameOf = (setup: Setup, instance: InstanceEntry): Frame =>
    getOrMake(
      getOrMake(known, setup, () => new Map()),
      instance,
      () => ({
        start: Buffer.from(`${csvFields([setup.label, instance.name])},`),
        objective: costed ? Buffer.from(`,${objectiveOf(setup)},`) : undefined,
        hasStalls: hasStalls(objectiveOf(setup)),
      }),
    );
  const batch = new TraceBatch();
  const [frames, seeds]: [Frame[], number[]] = [[], []];
  function* flush(): Generator<Uint8Array> {
    batch.read();
    yield* linesOf(batch, frames, seeds);
    batch.clear();
    if (known.size * experiment.instances.length > 100_000) known.clear();
  }
  for (const { setup, instance, seed, run } of listedRuns(experiment, results)) {
    frames[batch.size] = frameOf(setup, instance);
    seeds[batch.size] = seed;
    batch.add(run);
    if (batch.isFull) yield* flush();
  }
  yield* flush();
}
