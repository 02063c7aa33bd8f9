// The page's end of the worker.
import { errorOf, type Question } from "../question.js";
import type { Context } from "../worker/context.js";
import type { Jobs, Reply, Request } from "../worker/main.js";

export type JobName = keyof Jobs;
export type Input<Name extends JobName> = Parameters<Jobs[Name]>[1];
export type Output<Name extends JobName> = Awaited<ReturnType<Jobs[Name]>>;
export type Progress<Name extends JobName> = Parameters<Jobs[Name]>[0] extends Context<infer T> ? T : never;

export interface Job<Name extends JobName> {
  readonly output: Promise<Output<Name>>;
  /** The job still gives its output: what it has found by then. */
  readonly stop: () => void;
}

const LOST = "the solver could not be loaded, or ran out of memory; try again, or reload the page";

const listeners = new Map<number, (reply: Reply) => void>();
let worker: Worker | undefined;
let posed: Question | undefined;
let lastId = 0;

function startWorker(): Worker {
  const started = new Worker(new URL("worker.js", document.baseURI), { type: "module" });
  started.onmessage = ({ data }: MessageEvent<Reply>) => listeners.get(data.id)?.(data);
  started.onerror = () => {
    started.terminate();
    worker = posed = undefined;
    for (const [id, hear] of [...listeners]) hear({ id, fault: { reason: LOST, location: {} } });
  };
  return started;
}

function send(request: Request): void {
  (worker ??= startWorker()).postMessage(request);
}

function pose(question: Question): void {
  if (question === posed) return;
  const { source, ...changes } = question;
  send({ type: "pose", question: source === posed?.source ? changes : question });
  posed = question;
}

export function startJob<Name extends JobName>(
  job: Name,
  input: Input<Name>,
  question?: Question,
  onProgress?: (progress: Progress<Name>) => void,
): Job<Name> {
  const id = ++lastId;
  const output = new Promise<Output<Name>>((resolve, reject) => {
    listeners.set(id, (reply) => {
      if ("progress" in reply) return onProgress?.(reply.progress as Progress<Name>);
      listeners.delete(id);
      if ("fault" in reply) reject(errorOf(reply.fault));
      else resolve(reply.output as Output<Name>);
    });
    if (question) pose(question);
    send({ type: "start", id, job, input });
  });
  return { output, stop: () => send({ type: "stop", id }) };
}
