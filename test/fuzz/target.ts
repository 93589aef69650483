import { readFileSync } from "node:fs";
import { Failure } from "../../server/src/base/problem";

/** A parser to fuzz. Each file in targets/ exports one as its default. */
export interface Target {
  seeds(): (string | Uint8Array)[];
  /** Pieces of the syntax, which the fuzzer inserts whole. */
  words: string[];
  /** Throws where the parser crashes, or disagrees with its judge. */
  check(input: Buffer): void | Promise<void>;
}

/** For `catch`: a refusal with a message for the user is a right answer to bad input. */
export function refusal(error: unknown) {
  if (!(error instanceof Failure)) throw error;
}

/** Fuzzing runs in the project's root. */
export function example(name: string) {
  return readFileSync(`examples/orders/${name}`, "utf8");
}
