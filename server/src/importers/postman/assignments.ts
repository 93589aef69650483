// Follows the values that Postman's scripts set. They last for the whole run, while each of our files starts afresh.

import { quoted } from "../../base/wording";
import type { FileDraft } from "../drafts";
import { literal } from "../templates";

export class Assignments {
  private readonly current = new Map<string, { template: string }>();
  /** Which of those each file has, and the names that its requests have used. */
  private readonly files = new Map<FileDraft, { defined: Map<string, unknown>; used: Set<string> }>();
  /** The file in which each variable last got a value that no other file can repeat. */
  private readonly homes = new Map<string, { path: string; isCaptured: boolean }>();

  set(name: string, template: string, file: FileDraft): void {
    const home = this.homes.get(name);
    if (home?.isCaptured && home.path === file.path)
      file.giveUp(`${literal(quoted(name))} is set after it was captured.`, "The capture would win, so rename one.");
    this.current.set(name, { template });
    if (/\{\{\$(?!secret )/.test(template)) this.homes.set(name, { path: file.path, isCaptured: false });
    else this.homes.delete(name);
  }

  capture(name: string, file: FileDraft): void {
    this.current.delete(name);
    this.homes.set(name, { path: file.path, isCaptured: true });
  }

  /** What the file's next request must define. */
  dueIn(file: FileDraft): Map<string, string> {
    const { defined, used } = this.stateOf(file);
    const due = new Map<string, string>();
    for (const [name, value] of this.current) {
      if (defined.get(name) === value || (this.homes.get(name)?.path ?? file.path) !== file.path) continue;
      // A file's first definition also serves the requests above it.
      if (used.has(name) && !defined.has(name) && !file.definitions.has(name)) {
        const first = file.output.shared.get(name);
        if (first !== undefined) file.definitions.set(name, first);
        else file.todo(`The requests above get this value of ${literal(quoted(name))} too. Define theirs at the top.`);
      }
      defined.set(name, value);
      due.set(name, value.template);
    }
    return due;
  }

  /** Whether a script gives it a value. */
  use(name: string, file: FileDraft): boolean {
    this.stateOf(file).used.add(name);
    const home = this.homes.get(name);
    if (home && home.path !== file.path)
      file.giveUpOnce(
        `${literal(quoted(name))} is ${home.isCaptured ? "captured" : "drawn"} in another file.`,
        `Each file starts afresh, so copy that request from ${home.path}.`,
      );
    return home !== undefined || this.current.has(name);
  }

  private stateOf(file: FileDraft): { defined: Map<string, unknown>; used: Set<string> } {
    const state = this.files.get(file) ?? { defined: new Map<string, unknown>(), used: new Set<string>() };
    this.files.set(file, state);
    return state;
  }
}
