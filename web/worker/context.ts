import type { Posed } from "./posed.js";

/** What a job is given beside its input. */
export interface Context<Progress = never> {
  /** The question at the time when the job was asked for. */
  readonly posed: Posed;
  readonly report: (progress: Progress) => void;
  readonly isStopped: () => boolean;
}

const SLICE_MILLISECONDS = 16;

/** Lets messages in. Unlike a timer, this is not held back in a hidden tab. */
function pause(): Promise<void> {
  return new Promise((resume) => {
    const { port1, port2 } = new MessageChannel();
    port1.onmessage = () => resume(port1.close());
    port2.postMessage(null);
  });
}

/** True if the work came to its end, and false if it was stopped. */
export async function inSlices(
  { isStopped }: Pick<Context, "isStopped">,
  work: { advance(milliseconds: number): boolean },
  between?: () => void,
): Promise<boolean> {
  while (!work.advance(SLICE_MILLISECONDS)) {
    between?.();
    await pause();
    if (isStopped()) return false;
  }
  return true;
}
