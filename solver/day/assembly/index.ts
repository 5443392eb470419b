// Simulated annealing with reheating for the lexicographic objective of the ROADEF 2005 challenge. The moves (swap,
// reflection, insertion) are those of Estellon, Gardi and Nouioua (2008); the annealing and its schedule are our own.
//
// Each rank of the objective has its own annealing chain, which ignores all lower-ranked parts. The chains take turns
// of growing length, and each turn cools linearly. When a chain improves its part, the chains below restart from its
// order. The Metropolis criterion is applied as a threshold: a move may worsen its part by the temperature times an
// exponential variate.
import { improved } from '../../kernel/assembly/host';
import { List, none, reserve } from '../../kernel/assembly/memory';
import { cars } from '../../kernel/assembly/model';
import { startProgress, stopped, work } from '../../kernel/assembly/progress';
import { randomBits } from '../../kernel/assembly/random';
import { takeStart } from '../../kernel/assembly/start';
import { preparePrefixSums } from './prefix-sums';
import { fewestChanges, PAINT, ranking, ranks } from './day';
import { beginBurst, tryMove } from './proposal';
import { prepareGaps } from './gaps';
import { sequence, prepareSequence } from './sequence';
import { noise } from './parameters';
import { prepareSegments } from './segments';
import { loadOrder, score, scoreDownTo, weight } from './score';

export { begin, setClass, setOption } from '../../kernel/assembly/model';
export { setObjective } from '../../kernel/assembly/objective';
export { reserveStart } from '../../kernel/assembly/start';
export { addRank, beginDay, setCarBefore, setColour, setPriority } from './day';
export * from './parameters';

const MOVES_PER_BURST: i32 = 8;
/** A turn's length is counted in moves that are drawn, each with many partners. */
const FIRST_TURN_PER_CAR: f64 = 8;
const TURN_GROWTH: f64 = 1.25;
/** A turn without improvement multiplies the chain's time share by this, down to MIN_SHARE. */
const SHARE_DECAY: f64 = 0.88;
const MIN_SHARE: f64 = 0.04;
/** While a chain improves, the chains below get only this fraction of their turns, since they will restart. */
const SHARE_BELOW_IMPROVING: f64 = 0.15;
/** A turn starts at this fraction of the temperature that `noise` sets, and cools to FINAL_TEMPERATURE times that. */
const RATIO_TEMPERATURE: f64 = 0.7;
const PAINT_TEMPERATURE: f64 = 0.28;
const FINAL_TEMPERATURE: f64 = 0.2;
/** Each turn without improvement raises the initial temperature by this fraction, in a cycle of REHEAT_LEVELS turns. */
const REHEAT: f64 = 0.4;
const REHEAT_LEVELS: i32 = 4;
/** The best order is reported once the work has grown by this share, which keeps a run's trace short. */
const REPORT_AFTER: f64 = 0.02;

/** Per rank: its chain's current order, its best order, and that order's score over the parts down to this rank. */
let orders = none<u16>();
let bestOrders = none<u16>();
const bestScores = reserve<f64>(3);
const timeShares = reserve<f64>(3);
/** Per rank, its turns without a gain. */
const failures = reserve<i32>(3);
let reported: f64 = 0;
let reportAt: f64 = 0;
let unreported: bool = false;
let targetScore: f64 = 0;

function orderOf(all: List<u16>, rank: i32): List<u16> {
  return all.from(rank * cars);
}

/** Offers a chain's best order to the other chains and to the host. It leaves the sequence at that order. */
function publishBest(from: i32): void {
  loadOrder(orderOf(bestOrders, from), ranks - 1);
  for (let rank = 0; rank < ranks; rank++) {
    if (rank == from || scoreDownTo[rank] >= bestScores[rank]) continue;
    bestScores[rank] = scoreDownTo[rank];
    orderOf(orders, rank).copy(0, sequence, 0, cars);
    orderOf(bestOrders, rank).copy(0, sequence, 0, cars);
    timeShares[rank] = 1;
    failures[rank] = 0;
  }
  if (score < reported) improved(sequence.address(0), cars, (reported = score), work);
  unreported = false;
}

/** Whether the chain's own part has reached its lower bound. */
function isAtLowerBound(rank: i32): bool {
  const least = ranking[rank] == PAINT ? <f64>fewestChanges : 0;
  return bestScores[rank] <= (rank == 0 ? 1e6 * least : bestScores[rank - 1] + (rank == 1 ? 1000 * least : least));
}

/** An exponential variate with mean 1. A float's bit pattern approximates its base-2 logarithm. */
function exponential(): f64 {
  const bits = reinterpret<i32>(<f32>((<u32>(randomBits() >> 32)) | 1));
  return (159 - <f64>bits / 8388608) * Math.LN2;
}

function initialTemperature(rank: i32): f64 {
  // At this temperature, a rise of 1 is accepted `noise` times in a million.
  const base = noise == 0 ? 0 : -1 / Math.log(<f64>min(noise, 900000) / 1e6);
  return (
    base *
    (ranking[rank] == PAINT ? PAINT_TEMPERATURE : RATIO_TEMPERATURE) *
    (1 + REHEAT * <f64>(failures[rank] % REHEAT_LEVELS))
  );
}

function makeBurst(rank: i32, temperature: f64): void {
  beginBurst(ranking[rank]);
  for (let move = 0; move < MOVES_PER_BURST; move++) {
    if (!tryMove(weight[ranking[rank]], <i32>(temperature * exponential())) || score >= bestScores[rank]) continue;
    bestScores[rank] = score;
    orderOf(bestOrders, rank).copy(0, sequence, 0, cars);
    unreported = true;
  }
}

/** Returns whether the chain improved its best score. */
function takeTurn(rank: i32, length: f64): bool {
  const before = bestScores[rank];
  const hottest = initialTemperature(rank);
  loadOrder(orderOf(orders, rank), rank);
  for (let done: f64 = 0; done < length && !isAtLowerBound(rank) && reported > targetScore; done += MOVES_PER_BURST) {
    if (stopped) break;
    makeBurst(rank, hottest * (1 - ((1 - FINAL_TEMPERATURE) * done) / length));
    if (!unreported || work < reportAt) continue;
    reportAt = work * (1 + REPORT_AFTER) + <f64>cars;
    orderOf(orders, rank).copy(0, sequence, 0, cars);
    publishBest(rank);
    loadOrder(orderOf(orders, rank), rank);
  }
  orderOf(orders, rank).copy(0, sequence, 0, cars);
  if (unreported) publishBest(rank);
  const hasImproved = bestScores[rank] < before;
  if (!hasImproved) failures[rank]++;
  timeShares[rank] = hasImproved ? 1 : max(MIN_SHARE, SHARE_DECAY * timeShares[rank]);
  return hasImproved;
}

function takeRound(turn: f64): void {
  let maxShare: f64 = 0;
  for (let rank = 0; rank < ranks; rank++) if (!isAtLowerBound(rank)) maxShare = max(maxShare, timeShares[rank]);
  for (let rank = 0; rank < ranks && !stopped && maxShare > 0; rank++) {
    if (isAtLowerBound(rank)) continue;
    if (takeTurn(rank, (turn * min(maxShare, timeShares[rank])) / maxShare) && !isAtLowerBound(rank)) {
      turn *= SHARE_BELOW_IMPROVING;
    }
  }
}

export function search(workLimit: f64, target: f64, maxSlots: i32): f64 {
  startProgress(workLimit, 0, maxSlots);
  prepareSequence();
  preparePrefixSums();
  prepareGaps();
  prepareSegments();
  orders = reserve<u16>(3 * cars);
  bestOrders = reserve<u16>(3 * cars);
  targetScore = target;
  reported = Infinity;
  reportAt = 0;
  const start = takeStart();
  loadOrder(start, ranks - 1);
  for (let rank = 0; rank < ranks; rank++) {
    orderOf(orders, rank).copy(0, start, 0, cars);
    orderOf(bestOrders, rank).copy(0, start, 0, cars);
    bestScores[rank] = scoreDownTo[rank];
    timeShares[rank] = 1;
    failures[rank] = 0;
  }
  publishBest(0);

  for (let turn = FIRST_TURN_PER_CAR * <f64>cars, before: f64 = -1; work > before; turn *= TURN_GROWTH) {
    before = work;
    takeRound(turn);
  }
  return work;
}
