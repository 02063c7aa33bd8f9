import { copyInts, Ints, newInts } from "../machine/arrays.js";
import { greater, lesser, modulo } from "../machine/scalars.js";
import { CutList } from "../program/cut-list.js";
import { Space } from "../search/space.js";
import { dropCuts, loadCuts, replaceCuts } from "../simplex/sparse/cut-rows.js";
import { SparseSimplex } from "../simplex/sparse/simplex.js";
import { PROBING } from "../techniques.js";
import { CapacityCuts } from "./capacities.js";
import { CutPool } from "./cut-pool.js";
import { FlowCuts } from "./flows.js";
import { GomoryCuts } from "./gomory.js";
import { ParityCuts } from "./parities.js";
import { PathCuts } from "./paths.js";
import { Probing } from "./probing.js";
import { Ranges } from "./ranges.js";
import { Rounding } from "./rounding.js";
import { FIRST_CHOSEN, Separator } from "./separator.js";
import { SwitchCuts } from "./switches.js";

/** A round stalls if it adds less than this share to what the cuts have gained. */
const STALL_SHARE: f64 = 0.006;
/** A round of so many ticks has to add twice that, and to close this share of the gap. */
const DEAR_ROUND: f64 = 1e7;
const GAP_SHARE: f64 = 0.003;
/** A gap of more than this share of the bound says little, as the incumbent is likely to be poor. */
const WIDEST_GAP: f64 = 0.05;
const MOST_STALLS: f64 = 3;
const MOST_ROUNDS: f64 = 60;
/** When cutting is resumed, every limit on its effort is so many times as high. */
const SECOND_ZEAL: f64 = 4;
const CUTS_A_ROUND: f64 = 100;
const CUTS_A_PART: f64 = 20;

/** Adds cuts to the whole problem, a round at a time, for as long as they lower its bound. */
export class Cutter {
  /** The basis that was optimal before any cuts. */
  private readonly plainBasis: Ints;
  private readonly none: CutList = new CutList(0, 0);
  private readonly pool: CutPool;
  private readonly separators: Separator[] = [];
  private rounds: f64 = 0;
  private stalls: f64 = 0;
  private firstBound: f64 = 0;
  private lastBound: f64 = 0;
  private lastTicks: f64 = 0;
  private isOver: boolean = false;
  /** Until this tick, stalls are borne with for longer. */
  private patientUntil: f64 = 0;

  constructor(
    private readonly space: Space,
    private readonly simplex: SparseSimplex,
  ) {
    const pool = new CutPool(new Ranges(simplex.tableau), space.meter);
    const rounding = new Rounding(pool.ranges);
    this.pool = pool;
    this.plainBasis = newInts(simplex.tableau.matrix.firstCutRow);
    const switches = new SwitchCuts(pool);
    copyInts(this.plainBasis, 0, simplex.tableau.basis.head, 0, simplex.tableau.matrix.firstCutRow);
    this.separators.push(switches);
    this.separators.push(new FlowCuts(pool, switches));
    this.separators.push(new PathCuts(pool, rounding));
    this.separators.push(new CapacityCuts(pool, switches, rounding));
    this.separators.push(new GomoryCuts(pool, rounding));
    this.separators.push(new ParityCuts(pool, rounding));
    if (space.uses(PROBING)) this.separators.push(new Probing(space.domains, space.rows, simplex, pool));
  }

  /** Has cutting go on after it was over, with more effort. */
  resume(patientUntil: f64): void {
    this.pool.zeal = SECOND_ZEAL;
    this.patientUntil = patientUntil;
    this.lastTicks = this.space.meter.ticks;
    this.isOver = false;
    this.rounds = this.stalls = 0;
    for (let at = 0; at < this.separators.length; at++) this.separators[at].chosen = FIRST_CHOSEN;
  }

  /** Call with the simplex solved, at this bound. True if the cuts have changed and it has to be solved again. */
  cut(bound: f64, deadline: f64): boolean {
    if (this.isOver) return false;
    const simplex = this.simplex;
    const cuts = this.space.program.cuts;
    const ticks = this.space.meter.ticks;
    const zeal = this.pool.zeal;
    if (cuts.count == 0)
      copyInts(this.plainBasis, 0, simplex.tableau.basis.head, 0, simplex.tableau.matrix.firstCutRow);
    if (this.rounds++ == 0) this.firstBound = this.lastBound = bound;
    const gain = this.firstBound - bound;
    const dearness = (ticks - this.lastTicks) / (zeal * DEAR_ROUND);
    const gap = lesser(bound - this.space.incumbent.wanted, WIDEST_GAP * Math.abs(bound));
    const least = greater(lesser(0.2, STALL_SHARE * (1 + dearness)) * gain, GAP_SHARE * lesser(dearness, 3) * gap);
    this.lastTicks = ticks;
    this.stalls = this.lastBound - bound > greater(least, 1e-6 * Math.abs(bound)) ? 0 : this.stalls + 1;
    this.lastBound = bound;
    const isSpent =
      this.stalls >= (ticks < this.patientUntil ? zeal : 1) * MOST_STALLS || this.rounds > zeal * MOST_ROUNDS;
    this.isOver = isSpent || ticks > deadline || simplex.undecidedCount == 0;
    const changes = this.space.domains.changes;
    if (!this.isOver) {
      this.readEnds();
      this.separate(false);
    }
    const before = cuts.count;
    // Cuts that gain next to nothing only slow every later pivot.
    const isVain = zeal == 1 && this.isOver && gain < 1e-4 * Math.abs(bound) && simplex.undecidedCount > 0;
    // Where the bound stalls, cuts that are dropped as soon as they are slack only have to be found again.
    const isFull = 2 * cuts.count > cuts.capacity || 2 * cuts.entryCount > cuts.entryCapacity;
    if (isVain && before > 0) this.dropAll();
    else if (zeal == 1 || this.isOver || modulo(this.stalls, 4) == 0 || isFull) dropCuts(simplex.tableau);
    const dropped = before - cuts.count;
    const added = this.deliver(Math.sqrt(zeal) * CUTS_A_ROUND);
    if (added == 0) this.isOver = true;
    if (added + dropped > 0) {
      loadCuts(simplex.tableau, this.space.meter);
      simplex.focus();
    }
    return added + dropped > 0 || this.space.domains.changes != changes;
  }

  /** Takes the relaxation back to its basis without cuts. */
  dropAll(): void {
    replaceCuts(this.simplex.tableau, this.none, this.plainBasis, this.space.meter);
    this.simplex.startAfresh();
  }

  /** Call on the whole box, before its parts are cut. */
  readEnds(): void {
    this.pool.ranges.readEnds();
  }

  /**
   * Call with the simplex solved on a part. The cuts rest on the ends of the whole box alone, so they hold in every part.
   * They are added to the program, and are yet to be loaded.
   */
  cutPart(): void {
    this.pool.zeal = 1;
    this.separate(true);
    this.deliver(CUTS_A_PART);
  }

  private separate(isInPart: boolean): void {
    this.pool.ranges.readPoint();
    for (let at = 0; at < this.separators.length; at++) {
      const separator = this.separators[at];
      if (isInPart && !separator.cutsParts) continue;
      this.pool.source = at;
      separator.misses = separator.chosen > 0 ? 0 : separator.misses + 1;
      separator.separate();
      separator.chosen = 0;
    }
  }

  private deliver(most: f64): i32 {
    const added = this.pool.deliver(most);
    for (let at = 0; at < added; at++) this.separators[this.pool.sourceOf(at)].chosen++;
    return added;
  }
}
