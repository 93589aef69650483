export interface Help {
  /** The arguments of each form of the command. */
  readonly usage: readonly string[];
  /** An option, and what it does. */
  readonly options: readonly (readonly [string, string])[];
}
