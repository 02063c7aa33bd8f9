import { Random } from "../machine/random.js";
import { Jumper } from "../seekers/jumper.js";
import { JUMPING, PATIENCE } from "../techniques.js";
import { Proof, QUICK_TICKS } from "./proof.js";
import { Space } from "./space.js";

/** The jumper starts once the proof has had this long. */
const PATIENT_TICKS: f64 = 4e6;

/** The jumper's turns beside the proof. It gets much while no solution is known, and less and less while it finds nothing. */
export class Jumping {
  /** The ticks that it is owed. */
  credit: f64 = 0;
  private readonly space: Space;
  private jumper: Jumper | null = null;
  /** The ticks that it has had, forgiven in part whenever it finds something. */
  private fruitless: f64 = 0;
  /** What was wanted after its last solution. */
  private ownWanted: f64 = NaN;
  /** Halved by each lead that gives no solution before its end. */
  private leadsHope: f64 = 1;
  private leadEnd: f64 = 0;

  constructor(private readonly proof: Proof) {
    this.space = proof.space;
  }

  /** Call when others have had so many ticks. */
  earn(ticks: f64): void {
    this.credit += this.share() * ticks;
  }

  step(seed: f64): void {
    const space = this.space;
    const start = space.meter.ticks;
    const found = space.incumbent.count;
    if (this.jumper == null) this.jumper = new Jumper(space, new Random(seed));
    if (this.proof.lead && this.proof.isGapWide) this.followLead();
    this.proof.lead = null;
    this.jumper!.step();
    if (space.incumbent.count > found) {
      this.fruitless *= 0.9;
      this.ownWanted = space.incumbent.wanted;
      if (start < this.leadEnd) this.leadsHope = 1;
    }
    this.fruitless += space.meter.ticks - start;
    this.credit -= space.meter.ticks - start;
  }

  private followLead(): void {
    const now = this.space.meter.ticks;
    const ticks = this.leadsHope * (2e5 + 100 * (this.space.program.slotCount as f64) + 0.02 * now);
    this.leadsHope *= 0.5;
    this.leadEnd = now + ticks;
    this.credit += ticks;
    this.jumper!.follow(this.proof.lead!, this.proof.leadProfit, this.leadEnd);
  }

  private share(): f64 {
    const space = this.space;
    const program = space.program;
    if (!program.isSparse || program.hasTables || space.incumbent.keepsAll || !space.uses(JUMPING)) return 0;
    if (space.meter.ticks < PATIENT_TICKS && space.uses(PATIENCE)) return 0;
    const patience = (program.hasContinuous ? 0.1 : 1) * (5e6 + 500 * (program.slotCount as f64));
    const hope = patience / (patience + this.fruitless);
    // A linear program only needs something to show if it is stopped. A large one has been slow just to load.
    const isQuick = space.meter.ticks + 150 * (program.slotCount as f64) < QUICK_TICKS;
    if (!program.hasDiscrete) return this.proof.hasIncumbent || isQuick ? 0 : hope * hope;
    if (!this.proof.hasIncumbent) return 0.1 + 0.5 * hope;
    // While nothing else has beaten it, it is the likeliest to find a solution that would end the search.
    const mayFinish = this.ownWanted == space.incumbent.wanted && this.ownWanted >= this.proof.bound;
    return (mayFinish ? 0.3 : 0.02) + 0.4 * hope * hope * hope;
  }
}
