// Long work as a generator, which can be run at once or in slices.

/** Long work, which yields wherever it may be interrupted. workspace/pace.ts runs it without blocking others. */
export type Steps<Result> = Generator<void, Result, void>;

export function atOnce<Result>(steps: Steps<Result>): Result {
  for (;;) {
    const step = steps.next();
    if (step.done) return step.value;
  }
}
