// Points in SIMD, four lanes at a time. The contracts are in ../points.ts.
import { allocate, Ints } from "./arrays.js";

@unmanaged
export class Points {}

export function newPoints(length: i32): Points {
  return changetype<Points>(allocate(length, 4));
}

// @inline
function addressOf(points: Points, at: i32): usize {
  return changetype<usize>(points) + (at << 2);
}

// @inline
function four(points: Points, at: i32): v128 {
  return v128.load(addressOf(points, at));
}

// @inline
export function laneAt(points: Points, at: i32): f64 {
  return load<f32>(addressOf(points, at));
}

// @inline
export function setLane(points: Points, at: i32, value: f64): void {
  store<f32>(addressOf(points, at), value as f32);
}

// @inline
export function copyPoint(target: Points, to: i32, source: Points, from: i32, lanes: i32): void {
  for (let lane = 0; lane < lanes; lane += 4) v128.store(addressOf(target, to + lane), four(source, from + lane));
}

// @inline
export function addPoints(points: Points, to: i32, from: i32, steps: Points, step: i32, lanes: i32): void {
  let lane = 0;
  do {
    v128.store(addressOf(points, to + lane), f32x4.add(four(points, from + lane), four(steps, step + lane)));
    lane += 4;
  } while (lane < lanes);
}

// @inline
export function swapPoints(points: Points, one: i32, other: i32, lanes: i32): void {
  for (let lane = 0; lane < lanes; lane += 4) {
    const kept = four(points, one + lane);
    v128.store(addressOf(points, one + lane), four(points, other + lane));
    v128.store(addressOf(points, other + lane), kept);
  }
}

export function enclose(boxes: Points, box: i32, points: Points, from: i32, to: i32, lanes: i32): void {
  for (let lane = 0; lane < lanes; lane += 4) {
    let lowest = four(points, from + lane);
    let highest = lowest;
    for (let at = from + lane; at < to; at += lanes) {
      const point = four(points, at);
      lowest = f32x4.pmin(lowest, point);
      highest = f32x4.pmax(highest, point);
    }
    v128.store(addressOf(boxes, box + lane), lowest);
    v128.store(addressOf(boxes, box + lanes + lane), highest);
  }
}

// @inline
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
  const zero = f32x4(0, 0, 0, 0);
  let costs = zero;
  let misfit = zero;
  let lane = 0;
  do {
    const space = four(room, roomAt + lane);
    const left = f32x4.sub(space, four(corners, high + lane));
    misfit = v128.or(misfit, v128.or(f32x4.lt(space, four(corners, low + lane)), f32x4.lt(four(terms, lane), left)));
    costs = f32x4.add(costs, f32x4.mul(f32x4.pmax(left, zero), four(terms, lanes + lane)));
    lane += 4;
  } while (lane < lanes);
  const halves = f32x4.add(costs, f32x4.shuffle(costs, costs, 2, 3, 0, 1));
  const total = f32x4.extract_lane(halves, 0) + f32x4.extract_lane(halves, 1);
  return ((!v128.any_true(misfit) as i32) & (((total as f64) <= budget) as i32)) != 0;
}

/** The whole parts of numbers from 0 to `last`. Adding 2²³ leaves a whole number in the low bits. */
// @inline
function cellsOf(places: v128, last: v128): v128 {
  const shift = f32x4(8388608, 8388608, 8388608, 8388608);
  const within = f32x4.pmax(f32x4.pmin(places, last), f32x4(0, 0, 0, 0));
  return v128.xor(f32x4.add(f32x4.floor(within), shift), shift);
}

// @inline
export function locate(span: Ints, points: Points, at: i32, lanes: i32, axes: Points, slack: f64): void {
  let even = four(axes, 0);
  let odd = f32x4(0, 0, 0, 0);
  let next = addressOf(points, at);
  let row = addressOf(axes, 24);
  const end = next + (lanes << 2);
  do {
    even = f32x4.add(even, f32x4.mul(v128.load32_splat(next), v128.load(row)));
    odd = f32x4.add(odd, f32x4.mul(v128.load32_splat(next, 4), v128.load(row, 16)));
    even = f32x4.add(even, f32x4.mul(v128.load32_splat(next, 8), v128.load(row, 32)));
    odd = f32x4.add(odd, f32x4.mul(v128.load32_splat(next, 12), v128.load(row, 48)));
    next += 16;
    row += 64;
  } while (next < end);
  const length = f32x4.pmin(f32x4.mul(f32x4.splat(slack as f32), four(axes, 12)), four(axes, 16));
  const high = f32x4.add(f32x4.add(even, odd), f32x4.mul(length, four(axes, 20)));
  v128.store(changetype<usize>(span), cellsOf(f32x4.sub(high, f32x4.add(length, four(axes, 8))), four(axes, 4)));
  v128.store(changetype<usize>(span), cellsOf(high, four(axes, 4)), 16);
}

// @inline
export function firstWithin(points: Points, at: i32, end: i32, room: Points, roomAt: i32, lanes: i32): i32 {
  // Three fours at once, which overlap where there are fewer. They decide for nearly every point.
  const middle = lanes > 4 ? 4 : 0;
  const last = lanes > 8 ? 8 : middle;
  const one = four(room, roomAt);
  const two = four(room, roomAt + middle);
  const three = four(room, roomAt + last);
  for (let from = at * lanes; at < end; at++, from += lanes) {
    let over = v128.or(f32x4.lt(one, four(points, from)), f32x4.lt(two, four(points, from + middle)));
    over = v128.or(over, f32x4.lt(three, four(points, from + last)));
    if (v128.any_true(over)) continue;
    for (let lane = 12; lane < lanes; lane += 4)
      over = v128.or(over, f32x4.lt(four(room, roomAt + lane), four(points, from + lane)));
    if (!v128.any_true(over)) break;
  }
  return at;
}

// @inline
export function positiveSumOf(points: Points, one: i32, other: i32, lanes: i32, enough: f64): f64 {
  const zero = f32x4(0, 0, 0, 0);
  let sums = zero;
  let total: f32 = 0;
  let lane = 0;
  do {
    const low = f32x4.pmax(f32x4.add(four(points, one + lane), four(points, other + lane)), zero);
    const high = f32x4.pmax(f32x4.add(four(points, one + lane + 4), four(points, other + lane + 4)), zero);
    sums = f32x4.add(sums, f32x4.add(low, high));
    lane += 8;
    if (lane & 8 && lane < lanes) continue;
    const halves = f32x4.add(sums, f32x4.shuffle(sums, sums, 2, 3, 0, 1));
    total = f32x4.extract_lane(halves, 0) + f32x4.extract_lane(halves, 1);
  } while (lane < lanes && (total as f64) < enough);
  return total;
}
