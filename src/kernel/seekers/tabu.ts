import { clearFloats, Floats, Ints, newFloats, newInts } from "../machine/arrays.js";
import { powerOf } from "../machine/logarithms.js";
import { addPoints, positiveSumOf, laneAt, newPoints, Points, setLane } from "../machine/points.js";
import { Random } from "../machine/random.js";
import { lowProduct, modulo } from "../machine/scalars.js";
import { Space } from "../search/space.js";
import { Seeker } from "./seeker.js";
import { MOST_VARIABLES, Shortlist } from "./shortlist.js";
import { Trial } from "./trial.js";

/** The variants that have been visited are bits of a table with so many words. */
const VISITED_WORDS: i32 = 1 << 17;
const STEP_TICKS: f64 = 1e5;
const FEWEST_MOVES: f64 = 150;

/**
 * Tabu search among the variants that would beat the incumbent. It goes by one or two changes to the neighbour that breaks
 * the rows least, and never to a variant that it has visited. Each variable of a shortlist has one other entry to change to.
 */
export class TabuSearch extends Seeker {
  private readonly trial: Trial;
  private readonly shortlist: Shortlist;
  /** A lane for each limit: its row, and the row's weight, which is negative for a minimum. */
  private readonly lanes: i32;
  private readonly rowAt: Ints;
  private readonly weights: Floats;
  /** By how much the trial is beyond each limit; the same after a first change; and then what each change adds. */
  private readonly points: Points;
  /** For each change: its entry, its profit and what it does to the variant's hash. The last change is none. */
  private readonly others: Floats = newFloats(MOST_VARIABLES + 1);
  private readonly profits: Floats = newFloats(MOST_VARIABLES + 1);
  private readonly keys: Ints = newInts(MOST_VARIABLES + 1);
  /** The changes by falling profit. */
  private readonly order: Ints = newInts(MOST_VARIABLES + 1);
  private readonly effect: Floats;
  private readonly visited: Ints = newInts(VISITED_WORDS);
  private visitedCount: i32 = 0;
  private hash: i32 = 0;
  private hasBegun: boolean = false;
  private movesLeft: f64 = 0;

  constructor(
    private readonly space: Space,
    private readonly random: Random,
  ) {
    super();
    const program = space.program;
    let count = 0;
    for (let row = 0; row < program.rowCount; row++) count += program.hasMin[row] + program.hasMax[row];
    const lanes = count == 0 ? 8 : (count + 7) & ~7;
    this.lanes = lanes;
    this.turns = 4;
    this.trial = new Trial(space);
    this.shortlist = new Shortlist(space, random);
    this.rowAt = newInts(lanes);
    this.weights = newFloats(lanes);
    this.points = newPoints((MOST_VARIABLES + 3) * lanes);
    this.effect = newFloats(program.rowCount + 1);
  }

  /** Where it starts, what it may change and for how long are all drawn anew, as any one choice soon stops paying. */
  override begin(): void {
    const trial = this.trial;
    const space = this.space;
    const random = this.random;
    const isFromIncumbent = random.next() < 0.15 && space.incumbent.hasPoint;
    if (!this.hasBegun || random.next() > 0.4) this.roundRelaxation();
    this.hasBegun = true;
    trial.moveTo(isFromIncumbent ? space.incumbent.point : trial.point);
    this.shortlist.draw(trial.point, MOST_VARIABLES - random.below(MOST_VARIABLES >> 1), 0.5 + 0.4 * random.next());
    this.weigh();
    this.hash = 0;
    for (let at = 0; at < space.domains.freeCount; at++)
      this.hash ^= keyOf(space.domains.free[at], trial.point[space.domains.free[at]]);
    for (let lane = 0; lane < this.lanes; lane++) {
      const row = this.rowAt[lane];
      const limit = this.weights[lane] > 0 ? space.program.rowMax[row] : space.program.rowMin[row];
      setLane(this.points, lane, this.weights[lane] * (trial.totals[row] - limit));
    }
    for (let change = 0; change <= this.shortlist.count; change++) this.layOut(change);
    for (let kicks = isFromIncumbent ? random.below(3) : 0; kicks > 0; kicks--)
      this.take(random.below(this.shortlist.count));
    this.movesLeft = Math.floor(FEWEST_MOVES * powerOf(8, random.next()));
    if (this.visitedCount < 2 * VISITED_WORDS) return;
    for (let word = 0; word < VISITED_WORDS; word++) this.visited[word] = 0;
    this.visitedCount = 0;
  }

  override step(): boolean {
    const meter = this.space.meter;
    for (const deadline = meter.ticks + STEP_TICKS; meter.ticks < deadline && this.movesLeft > 0; this.movesLeft--)
      this.move();
    return this.movesLeft <= 0;
  }

  /** Each level goes up with the chance of its fraction. That varies the number of items, which moves seldom change. */
  private roundRelaxation(): void {
    const domains = this.space.domains;
    for (let at = 0; at < domains.freeCount; at++)
      this.trial.point[domains.free[at]] = Math.floor(
        this.space.relaxation.point[domains.free[at]] + this.random.next(),
      );
  }

  /** A limit weighs by its price, and by a random share of the mean price, so that none counts for nothing. */
  private weigh(): void {
    const program = this.space.program;
    const multipliers = this.space.combination.multipliers;
    const evenness = 0.3 * powerOf(10, this.random.next());
    let mean: f64 = 1e-9;
    for (let row = 0; row < program.rowCount; row++)
      mean += (Math.abs(multipliers[row]) * program.rowScale[row]) / (program.rowCount as f64);
    for (let row = 0, lane = 0; row < program.rowCount; row++) {
      const weight = Math.abs(multipliers[row]) / mean + evenness / program.rowScale[row];
      for (let side = 0; side < 2; side++) {
        if (!(side == 0 ? program.hasMax[row] : program.hasMin[row])) continue;
        this.rowAt[lane] = row;
        this.weights[lane++] = side == 0 ? weight : -weight;
      }
    }
  }

  private layOut(change: i32): void {
    const program = this.space.program;
    const shortlist = this.shortlist;
    const effect = this.effect;
    clearFloats(effect, 0, program.rowCount + 1);
    this.keys[change] = 0;
    if (change < shortlist.count) {
      const variable = shortlist.variables[change];
      const first = shortlist.firstEntry[change];
      const other =
        shortlist.entries[first + 1 + this.random.below(shortlist.firstEntry[change + 1] - first > 2 ? 2 : 1)];
      program.addEntry(variable, other, 1, effect);
      program.addEntry(variable, this.trial.point[variable], -1, effect);
      this.others[change] = other;
      this.keys[change] = keyOf(variable, other) ^ keyOf(variable, this.trial.point[variable]);
    }
    this.profits[change] = effect[program.rowCount];
    this.order[change] = change;
    for (let lane = 0; lane < this.lanes; lane++)
      setLane(this.points, (change + 2) * this.lanes + lane, this.weights[lane] * effect[this.rowAt[lane]]);
    this.space.meter.ticks += 50 + 10 * (this.lanes as f64);
  }

  private move(): void {
    const points = this.points;
    const profits = this.profits;
    const order = this.order;
    const lanes = this.lanes;
    const count = this.shortlist.count + 1;
    const missing = this.space.incumbent.wanted - this.trial.profit;
    this.sort(count);
    let least: f64 = Infinity;
    let first = order[0];
    let pairs = 0;
    let second = count - 1;
    for (let at = 0; at + 1 < count && profits[order[at]] + profits[order[at + 1]] >= missing; at++) {
      const one = order[at];
      const needed = missing - profits[one];
      addPoints(points, lanes, 0, points, (one + 2) * lanes, lanes);
      for (let next = at + 1; next < count && profits[order[next]] >= needed; next++, pairs++) {
        const excess = positiveSumOf(points, lanes, (order[next] + 2) * lanes, lanes, least);
        if (!(excess < least) || this.isVisited(this.hash ^ this.keys[one] ^ this.keys[order[next]])) continue;
        least = excess;
        first = one;
        second = order[next];
      }
    }
    this.space.meter.ticks += (200 + 8 * count + 10 * lanes + pairs * (2 + (lanes >> 4))) as f64;
    this.take(first);
    this.take(second);
    const bit = this.hash & (32 * VISITED_WORDS - 1);
    this.visited[bit >> 5] = this.visited[bit >> 5] | (1 << (bit & 31));
    this.visitedCount++;
    if (least < 1e-4) this.trial.submit();
  }

  private sort(count: i32): void {
    const order = this.order;
    for (let at = 1; at < count; at++) {
      const change = order[at];
      let to = at;
      for (; to > 0 && this.profits[order[to - 1]] < this.profits[change]; to--) order[to] = order[to - 1];
      order[to] = change;
    }
  }

  // @inline
  private isVisited(hash: i32): boolean {
    return ((this.visited[(hash >> 5) & (VISITED_WORDS - 1)] >> (hash & 31)) & 1) == 1;
  }

  /** Makes a change, which from then on is the way back. */
  private take(change: i32): void {
    if (change == this.shortlist.count) return;
    const variable = this.shortlist.variables[change];
    const before = this.trial.point[variable];
    const start = (change + 2) * this.lanes;
    this.trial.change(variable, this.others[change]);
    this.others[change] = before;
    this.profits[change] = -this.profits[change];
    this.hash ^= this.keys[change];
    addPoints(this.points, 0, 0, this.points, start, this.lanes);
    for (let at = start; at < start + this.lanes; at++) setLane(this.points, at, -laneAt(this.points, at));
  }
}

function keyOf(variable: i32, entry: f64): i32 {
  const mixed = lowProduct(lowProduct(variable + 1, 0x2c1b3c6d) ^ (modulo(entry, 1e6) as i32), 0x297a2d39);
  return lowProduct(mixed ^ (mixed >> 15), 0x2c1b3c6d) ^ (mixed >> 9);
}
