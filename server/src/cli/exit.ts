export const EXIT = {
  fine: 0,
  /** An error diagnostic, an unexpected fault, a failed expectation. */
  findings: 1,
  /** The job could not be done. */
  failed: 2,
} as const;
