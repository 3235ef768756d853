import { attempt } from "../viewer";

export function Link({ run, children }: { run: () => unknown; children: string }) {
  return (
    <button type="button" class="link" onClick={() => void attempt(run)}>
      {children}
    </button>
  );
}
