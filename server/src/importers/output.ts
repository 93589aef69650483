// The files that an import makes, its variables and its report. Nothing is written until all is known.

import { join, posix } from "node:path";
import { counted, listOf } from "../base/wording";
import type { ImportedFile } from "../protocol";
import { ANSWER_SUFFIX } from "../requests/syntax/answer-table";
import { ENVIRONMENT_FILE } from "../requests/variables/environments";
import { claimFileName, refuseToOverwrite, safeFileName, writeAtomically } from "../workspace/files";
import type { Imported } from "../workspace/import-contract";
import { ProjectSecrets } from "./secrets";
import { written } from "./templates";

export type ImportedProject = Imported & Omit<ImportedFile, "uri" | "failures">;

export const TODO = "# TODO: ";
const REPORT = "IMPORT.md";
const COUNTED = ["contract", "request", "test case", "expectation", "mock answer"] as const;

export class Output {
  readonly secrets = new ProjectSecrets();
  /** Templates, by environment and name. */
  readonly environments = new Map([["$shared", new Map<string, string>()]]);
  /** What needs attention, and stands in no file. */
  readonly remarks: string[] = [];
  private readonly counts = new Map<string, number>();
  private readonly files = new Map<string, string | Uint8Array>();
  private readonly taken = new Map<string, Set<string>>();

  get shared(): Map<string, string> {
    return this.environments.get("$shared") as Map<string, string>;
  }

  count(what: (typeof COUNTED)[number], more = 1): void {
    this.counts.set(what, (this.counts.get(what) ?? 0) + more);
  }

  /** A free path, with "/" between its parts. No name can lead out of the folder. */
  claim(folders: readonly string[], stem: string, extension: string): string {
    const tidy = (name: string): string =>
      safeFileName(
        name
          .replace(/[^\p{L}\p{M}\p{N}._]+/gu, "-")
          .slice(0, 60)
          .replace(/^-|-$/g, ""),
      );
    const folder = folders.map(tidy).join("/");
    const taken = this.taken.get(folder.toLowerCase()) ?? new Set<string>();
    this.taken.set(folder.toLowerCase(), taken);
    // A request file whose name ends so would be taken for a mock's.
    const plain = extension === ".soap" ? stem.replace(/\.(?=mock$)/i, "-") : stem;
    return posix.join(folder, claimFileName(tidy(plain), extension, taken));
  }

  put(path: string, content: string | Uint8Array): void {
    this.files.set(path, content);
  }

  async write(source: string, folder: string, overwrite: boolean): Promise<ImportedProject> {
    for (const name of this.secrets.carriers) this.hideValuesOf(name);
    const environments = [...this.environments].filter(([name, values]) => values.size > 0 || name !== "$shared");
    if (environments.length > 0) {
      const json = environments.map(([name, values]) => [
        name,
        Object.fromEntries([...values].map(([key, value]) => [key, written(value)])),
      ]);
      this.put(ENVIRONMENT_FILE, `${JSON.stringify(Object.fromEntries(json), undefined, 2)}\n`);
    }
    const todos = [...new Set(this.remarks)];
    for (const [path, content] of this.files) {
      if (typeof content !== "string" || /\.(?:wsdl|xsd)$/.test(path)) continue;
      const clean = this.secrets.scrub(content, !path.endsWith(ANSWER_SUFFIX) && !path.endsWith(".csv"));
      this.files.set(path, clean);
      for (const [index, line] of path.endsWith(".soap") ? clean.split("\n").entries() : [])
        if (line.startsWith(TODO)) todos.push(`${path}:${index + 1}: ${line.slice(TODO.length)}`);
    }
    const amounts = COUNTED.flatMap((what) => (this.counts.get(what) ? counted(this.counts.get(what) ?? 0, what) : []));
    const summary = `Imported ${listOf(amounts, "and") || "nothing"}.`;
    const files = [[REPORT, this.report(source, summary, todos)] as const, ...this.files];
    const paths = files.map(([path]) => join(folder, path));
    if (!overwrite) refuseToOverwrite(paths);
    for (const [path, content] of files) await writeAtomically(join(folder, path), content, { overwrite });
    const made = environments.map(([name]) => name).filter((name) => name !== "$shared");
    return { paths, failures: todos, summary, secrets: this.secrets.all, environments: made };
  }

  private hideValuesOf(name: string): void {
    for (const values of this.environments.values()) {
      const value = values.get(name);
      if (value !== undefined) values.set(name, this.secrets.hide(value, name));
    }
    const start = `@${name} = `;
    const hidden = (line: string): string =>
      line.startsWith(start) ? start + this.secrets.hide(line.slice(start.length), name) : line;
    for (const [path, content] of this.files) {
      if (
        typeof content === "string" &&
        path.endsWith(".soap") &&
        !path.endsWith(ANSWER_SUFFIX) &&
        content.includes(start)
      )
        this.files.set(path, content.split("\n").map(hidden).join("\n"));
    }
  }

  private report(source: string, summary: string, todos: readonly string[]): string {
    const plain = (text: string): string => text.replace(/[\\`*_[\]<>&~|!]/g, "\\$&");
    const names = this.secrets.all.map(({ name }) => `- \`${name}\``);
    const sections = [
      `# Imported from ${plain(source)}`,
      `${summary} Nothing was sent, downloaded or run.`,
      ...(names.length > 0
        ? [
            "## Passwords",
            "These are in no file. The editor asks for each; for the command, set a variable of that name.",
            names.join("\n"),
          ]
        : []),
      ...(todos.length > 0 ? ["## What needs attention", todos.map((todo) => `- ${plain(todo)}`).join("\n")] : []),
    ];
    return `${sections.join("\n\n")}\n`;
  }
}
