import { statSync } from "node:fs";

/** It changes whenever the file or the folder does. Empty where there is none. */
export function stampOf(path: string): string {
  try {
    const facts = statSync(path, { throwIfNoEntry: false });
    return facts ? `${facts.ino} ${facts.size} ${facts.mtimeMs} ${facts.ctimeMs}` : "";
  } catch {
    return "";
  }
}
