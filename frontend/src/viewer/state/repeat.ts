/** How long to wait before asking a server that did not answer. */
export const RETRY_MS = 4000;

/** Runs a task, and again `pause` after each run has ended, until the returned function is called. */
export function repeat(task: () => Promise<unknown>, pause: number, delay = 0): () => void {
  let timer: ReturnType<typeof setTimeout> | undefined;
  let isStopped = false;
  const again = () => {
    if (!isStopped) timer = setTimeout(run, pause);
  };
  const run = () => void task().then(again, again);
  if (delay) timer = setTimeout(run, delay);
  else run();
  return () => {
    isStopped = true;
    clearTimeout(timer);
  };
}
