import type { Problem } from "../../base/problem";
import type { Change } from "./change";

/** The commands that the server carries out itself, with their arguments. */
export type ActionCommand =
  | readonly ["castile.download", contract: string]
  | readonly ["castile.silenceRule", uri: string, code: string]
  | readonly ["castile.movePassword", uri: string, offset: number];

export interface Action {
  readonly title: string;
  readonly change?: Change;
  readonly command?: ActionCommand;
  /** It is what the user most likely wants, so that an editor may apply it without asking. */
  readonly preferred?: boolean;
}

export interface Fix extends Action {
  readonly problem: Problem;
}
