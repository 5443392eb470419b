// The current line, and the capacity that each of its windows has left.
// Invariant: slack[e] is, per option, the capacity minus the load of the window that ends at slot e, and every slot
// from `length` on holds a stall, except while a repair has it open.
import { List, none, reserve, zeros } from '../../kernel/assembly/memory';
import {
  capacityLanes,
  classes,
  lanes,
  options,
  reach,
  setLane,
  span,
  vectors,
  window,
} from '../../kernel/assembly/model';
import { offer, spend, stopped } from '../../kernel/assembly/progress';

export let line = none<u16>();
export let length: i32 = 0;
/** Slots that the line may use. */
export let lineCapacity: i32 = 0;
let slack = none<v128>();
/** Per option, its own lane alone. */
let optionLane = none<v128>();

export function prepareLine(slots: i32): void {
  lineCapacity = slots;
  const padded = reserve<u16>(slots + 2 * span());
  for (let i = 0; i < slots + 2 * span(); i++) padded[i] = <u16>classes;
  line = padded.from(span());
  length = 0;
  slack = reserve<v128>((slots + span()) * vectors());
  optionLane = zeros<v128>(options * vectors());
  for (let o = 0; o < options; o++) setLane(optionLane, o, o, -1);
  countWindows(slots + span());
}

function countWindows(ends: i32): void {
  const count = vectors();
  for (let v = 0; v < count; v++) {
    let left = capacityLanes[v];
    for (let end = 0; end < ends && !stopped; end++) {
      const slot = line.from(end);
      if (SMALL) {
        left = i16x8.sub(capacityLanes[0], i16x8.add(lanes[slot[0]], lanes[slot[-1]]));
        left = i16x8.sub(left, v128.and(lanes[slot[-2]], reach[2]));
        left = i16x8.sub(left, v128.and(lanes[slot[-3]], reach[3]));
        left = i16x8.sub(left, v128.and(lanes[slot[-4]], reach[4]));
      } else {
        left = i16x8.sub(left, lanes[slot[0] * count + v]);
        for (let o = 8 * v; o < min(options, 8 * v + 8); o++) {
          left = i16x8.add(left, v128.and(lanes[slot[-window[o]] * count + v], optionLane[o * count + v]));
        }
        spend(2);
      }
      slack[end * count + v] = left;
    }
  }
  spend(ends >> 1);
}

/** Makes a valid line, which may be part of the current one, the current line. `dirty` slots were in use before. */
export function adopt(source: List<u16>, newLength: i32, dirty: i32): void {
  line.copy(0, source, 0, newLength);
  for (let i = newLength; i < dirty; i++) line[i] = <u16>classes;
  settle(newLength);
  countWindows(max(newLength, dirty) + span());
}

/** Ends the line at its last car among the first `slots`. */
export function settle(slots: i32): void {
  while (line[slots - 1] == classes) slots--;
  length = slots;
  offer(line, length);
}

/** Takes `load` off the slack of each window through `slot`, for one vector of options. */
export function addLoad(slot: i32, vector: i32, load: v128): void {
  if (SMALL) {
    // No option of a model has a window under 2.
    const ends = slack.from(slot);
    ends[0] = i16x8.sub(ends[0], load);
    ends[1] = i16x8.sub(ends[1], load);
    ends[2] = i16x8.sub(ends[2], v128.and(load, reach[2]));
    ends[3] = i16x8.sub(ends[3], v128.and(load, reach[3]));
    ends[4] = i16x8.sub(ends[4], v128.and(load, reach[4]));
    return;
  }
  if (!v128.any_true(load)) return;
  const count = vectors();
  const ends = slack.from(slot * count);
  for (let at = vector, end = span() * count; at < end; at += count) {
    ends[at] = i16x8.sub(ends[at], v128.and(load, reach[at]));
  }
}

/** The lanes of the options for which a window through `slot` has no slack. */
export function fullLanes(slot: i32, vector: i32): v128 {
  const zero = i16x8.splat(0);
  if (SMALL) {
    const ends = slack.from(slot);
    const near = i16x8.eq(i16x8.min_u(ends[0], ends[1]), zero);
    const third = v128.and(i16x8.eq(ends[2], zero), reach[2]);
    const far = v128.or(v128.and(i16x8.eq(ends[3], zero), reach[3]), v128.and(i16x8.eq(ends[4], zero), reach[4]));
    return v128.or(v128.or(near, third), far);
  }
  const count = vectors();
  const ends = slack.from(slot * count);
  let full = zero;
  for (let at = vector, end = span() * count; at < end; at += count) {
    full = v128.or(full, v128.and(i16x8.eq(ends[at], zero), reach[at]));
  }
  return full;
}

export function setSlot(slot: i32, carClass: i32): void {
  const old = <i32>line[slot];
  line[slot] = <u16>carClass;
  if (SMALL) {
    addLoad(slot, 0, i16x8.sub(lanes[carClass], lanes[old]));
    return;
  }
  const count = vectors();
  for (let v = 0; v < count; v++) addLoad(slot, v, i16x8.sub(lanes[carClass * count + v], lanes[old * count + v]));
  spend(count * span());
}
