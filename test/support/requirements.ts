/** Whether tests that need `what` can run. Where it is missing they skip and say so, except in CI, where they fail. */
export function available(isPresent: boolean, what: string) {
  if (isPresent) return true;
  if (process.env.CI === "true") throw new Error(`These tests need ${what}.`);
  console.warn(`Skipping the tests that need ${what}.`);
  return false;
}
