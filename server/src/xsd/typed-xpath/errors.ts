/** A dynamic error or a type error of XPath. It fails the assertion in which it happens. */
export class EvaluationError extends Error {}

/** `reason` is a clause that can follow "because". */
export function fail(reason: string): never {
  throw new EvaluationError(reason);
}

/** The result depends on a value that is invalid, or that stands for one still to come. So it proves nothing. */
export class Undecided extends Error {}

export class OverBudget extends Error {}

/** Bounds the time and the memory of evaluation: each item and each character that is made or looked at costs a step. */
export class Budget {
  constructor(public left: number) {}

  spend(steps: number): void {
    if ((this.left -= steps) < 0) throw new OverBudget();
  }
}
