// Points in single precision, each a run of `lanes` numbers, where `lanes` is a multiple of four.
// A box is two points in a row: its lowest and its highest corner. wasm/points.ts is the same in SIMD.
import { Ints } from "./arrays.js";

export type Points = Float32Array;

export function newPoints(length: i32): Points {
  return new Float32Array(length);
}

export function laneAt(points: Points, at: i32): f64 {
  return points[at];
}

export function setLane(points: Points, at: i32, value: f64): void {
  points[at] = value;
}

export function copyPoint(target: Points, to: i32, source: Points, from: i32, lanes: i32): void {
  for (let lane = 0; lane < lanes; lane++) target[to + lane] = source[from + lane];
}

/** Writes the point at `from`, moved by a step, at `to`. */
export function addPoints(points: Points, to: i32, from: i32, steps: Points, step: i32, lanes: i32): void {
  for (let lane = 0; lane < lanes; lane++) points[to + lane] = points[from + lane] + steps[step + lane];
}

export function swapPoints(points: Points, one: i32, other: i32, lanes: i32): void {
  for (let lane = 0; lane < lanes; lane++) {
    const kept = points[one + lane];
    points[one + lane] = points[other + lane];
    points[other + lane] = kept;
  }
}

/** Writes the least box around the points from `from` up to `to`, of which there is at least one. */
export function enclose(boxes: Points, box: i32, points: Points, from: i32, to: i32, lanes: i32): void {
  for (let lane = 0; lane < lanes; lane++) {
    let lowest = points[from + lane];
    let highest = lowest;
    for (let at = from + lane; at < to; at += lanes) {
      if (points[at] < lowest) lowest = points[at];
      if (points[at] > highest) highest = points[at];
    }
    boxes[box + lane] = lowest;
    boxes[box + lanes + lane] = highest;
  }
}

/**
 * Whether something between the corners at `low` and `high` could fit. A point fits if, in every lane, the room left
 * beside it is between 0 and that lane's width, and the room at that lane's price costs at most `budget` in all.
 * `terms` holds the widths, then the prices.
 */
export function mayFit(
  corners: Points,
  low: i32,
  high: i32,
  room: Points,
  roomAt: i32,
  terms: Points,
  budget: f64,
  lanes: i32,
): boolean {
  for (let lane = 0; lane < lanes; lane++) {
    const space = room[roomAt + lane];
    if (corners[low + lane] > space || Math.fround(space - corners[high + lane]) > terms[lane]) return false;
  }
  let total = 0;
  for (let pair = 0; pair < 2; pair++) {
    let half = 0;
    for (let first = pair; first < 4; first += 2) {
      let cost = 0;
      for (let lane = first; lane < lanes; lane += 4) {
        const left = Math.fround(room[roomAt + lane] - corners[high + lane]);
        if (left > 0) cost = Math.fround(cost + Math.fround(left * terms[lanes + lane]));
      }
      half = Math.fround(half + cost);
    }
    total = Math.fround(total + half);
  }
  return total <= budget;
}

/**
 * Finds a run of cells along each of four axes. `axes` holds fours: the origins, the last cells, the least lengths, the
 * lengths for each unit of `slack`, the most that those add, the shares of them that lie above the point, and then what each
 * lane adds for each of its units. `span` gets the four first cells and then the four last.
 */
export function locate(span: Ints, points: Points, at: i32, lanes: i32, axes: Points, slack: f64): void {
  const round = Math.fround;
  for (let axis = 0; axis < 4; axis++) {
    let [even, odd] = [axes[axis], 0];
    for (let lane = 0; lane < lanes; lane += 2) {
      even = round(even + round(points[at + lane] * axes[24 + 4 * lane + axis]));
      odd = round(odd + round(points[at + lane + 1] * axes[28 + 4 * lane + axis]));
    }
    const length = Math.min(round(round(slack) * axes[12 + axis]), axes[16 + axis]);
    const high = round(round(even + odd) + round(length * axes[20 + axis]));
    span[axis] = Math.max(0, Math.min(round(high - round(length + axes[8 + axis])), axes[4 + axis]));
    span[4 + axis] = Math.max(0, Math.min(high, axes[4 + axis]));
  }
}

/** The place of the first point from `at` on that takes no more than the room in any lane, or else `end`. */
export function firstWithin(points: Points, at: i32, end: i32, room: Points, roomAt: i32, lanes: i32): i32 {
  for (; at < end; at++) {
    let lane = 0;
    while (lane < lanes && points[at * lanes + lane] <= room[roomAt + lane]) lane++;
    if (lane == lanes) break;
  }
  return at;
}

/** The sum of the positive lanes of two points added together, or a part of it that is `enough`. There are 8 lanes, or a multiple. */
export function positiveSumOf(points: Points, one: i32, other: i32, lanes: i32, enough: f64): f64 {
  const sums = [0, 0, 0, 0];
  const partAt = (lane: i32): f64 => Math.max(0, Math.fround(points[one + lane] + points[other + lane]));
  let total: f64 = 0;
  for (let lane = 0; lane < lanes && (lane === 0 || total < enough); lane += 8) {
    for (let at = 0; at < 4; at++)
      sums[at] = Math.fround(sums[at] + Math.fround(partAt(lane + at) + partAt(lane + at + 4)));
    if (lane & 8 || lane + 8 === lanes)
      total = Math.fround(Math.fround(sums[0] + sums[2]) + Math.fround(sums[1] + sums[3]));
  }
  return total;
}
