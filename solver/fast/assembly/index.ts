// Takes a stall out of the best line, walks over the lines of that length until one is valid, and repeats.
import { none, reserve } from '../../kernel/assembly/memory';
import { cars, classes, listCars } from '../../kernel/assembly/model';
import { bestLength, nextStep, spend, startProgress, stopped, work } from '../../kernel/assembly/progress';
import { below } from '../../kernel/assembly/random';
import { longestLine, offerOrder, prepareSpacing } from '../../kernel/assembly/spacing';
import { buildGreedily } from './greedy';
import { prepareMoves, refresh, tryNudge, tryReflection, trySwap } from './moves';
import { focus, moves, noise, start, xa, xb, xd } from './parameters';
import { dropSlot, line, nextBlamed, prepareState, setLine, slots, totalBlame } from './state';

export { begin, setClass, setOption } from '../../kernel/assembly/model';
export * from './parameters';

let order = none<u16>();
let best = none<u16>();

function shorten(): void {
  setLine(best, bestLength);
  let slot = below(slots);
  while (line[slot] != classes) slot = slot + 1 == slots ? 0 : slot + 1;
  dropSlot(slot);
  refresh(0, slots);
  spend(2 * slots);
}

function step(): void {
  const aimed = below(100) < focus;
  const i = aimed ? nextBlamed(below(slots)) : below(slots);
  const most = i32(aimed && below(1000000) < noise);
  const kind = below(100);
  const gain = aimed && xd == 0;
  if (kind < xa) trySwap(i, most, gain);
  else if (kind < xa + xb) tryNudge(i, most);
  else tryReflection(i + below(2), most, gain);
}

export function search(workLimit: f64, target: i32, maxSlots: i32): f64 {
  startProgress(workLimit, target, maxSlots);
  prepareSpacing();
  order = reserve<u16>(cars);
  best = reserve<u16>(longestLine());
  buildGreedily(order);
  offerOrder(order, best);
  if (stopped) return 0;
  prepareState(bestLength);
  prepareMoves(bestLength);
  shorten();
  while (nextStep()) {
    if (totalBlame > 0) step();
    if (totalBlame > 0 || stopped) continue;
    for (let slot = 0, at = 0; slot < slots; slot++) if (line[slot] != classes) order[at++] = line[slot];
    offerOrder(order, best);
    if (!stopped) shorten();
  }
  return work;
}
