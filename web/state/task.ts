import { computed, effect, signal } from "@preact/signals";
import { faultOf, type Fault, type Question } from "../question.js";
import { startJob, type Input, type Job, type JobName, type Output, type Progress } from "./jobs.js";
import { question } from "./work.js";

export interface TaskState<Name extends JobName> {
  readonly question: Question;
  readonly isRunning?: boolean;
  readonly progress?: Progress<Name>;
  readonly output?: Output<Name>;
  readonly fault?: Fault;
}

/** One kind of job about the open question. A change of the question stops it, and hides what it found. */
export class Task<Name extends JobName> {
  private readonly latest = signal<TaskState<Name> | undefined>(undefined);
  private job: Job<Name> | undefined;

  /** Undefined unless it is about the question as it is now. */
  readonly state = computed(() => (this.latest.value?.question === question.value ? this.latest.value : undefined));

  constructor(private readonly name: Name) {
    effect(() => {
      if (this.latest.peek()?.question === question.value || !this.job) return;
      this.stop();
      this.job = this.latest.value = undefined;
    });
  }

  /** Gives undefined if the job failed or was overtaken. */
  async run(input: Input<Name>): Promise<Output<Name> | undefined> {
    const asked = question.peek()!;
    this.stop();
    const show = (state: Omit<TaskState<Name>, "question">): boolean => {
      if (this.job !== job) return false;
      if (!state.isRunning) this.job = undefined;
      this.latest.value = { question: asked, ...state };
      return true;
    };
    const job = (this.job = startJob(this.name, input, asked, (progress) => show({ isRunning: true, progress })));
    show({ isRunning: true });
    try {
      const output = await job.output;
      return show({ output }) ? output : undefined;
    } catch (error) {
      show({ fault: faultOf(error) });
      return undefined;
    }
  }

  stop(): void {
    this.job?.stop();
  }
}
