// What `castile test` prints while it runs.

import { counted } from "../base/wording";
import type { Outcome } from "../requests/send/outcome";
import type { TestCase } from "./junit";
import { diagnosticLine, printable } from "./output";
import { displayed } from "./sending";

const MARKS = { passed: "ok   ", failed: "FAIL ", error: "ERROR", skipped: "skip " };

/** Prints the files in their order, also where they run side by side. At a terminal, a last line shows how far it is. */
export class TestReport {
  private readonly held: string[][];
  private readonly ended = new Set<number>();
  private current = 0;
  private readonly counts = { passed: 0, failed: 0, error: 0, skipped: 0 };

  constructor(files: number) {
    this.held = Array.from({ length: files }, () => []);
  }

  get summary(): string {
    const { passed, failed, error, skipped } = this.counts;
    const more = [error > 0 && `, ${error} could not be run`, skipped > 0 && `, ${skipped} skipped`].filter(Boolean);
    return `${counted(passed + failed + error + skipped, "request")}: ${passed} passed, ${failed} failed${more.join("")}.`;
  }

  has(verdict: TestCase["verdict"]): boolean {
    return this.counts[verdict] > 0;
  }

  print(file: number, text: string): void {
    this.held[file]?.push(printable(text));
    this.flush();
  }

  record(file: number, { verdict, name, ms, details }: TestCase): void {
    this.counts[verdict]++;
    const head = `  ${MARKS[verdict]} ${name}${verdict === "passed" || verdict === "failed" ? ` (${ms} ms)` : ""}`;
    this.print(file, [head, ...details.map((line) => `        ${line}`)].join("\n"));
  }

  end(file: number): void {
    this.ended.add(file);
    this.flush();
  }

  private flush(): void {
    const { isTTY, columns } = process.stderr;
    if (isTTY) process.stderr.write("\r\x1b[K");
    for (; this.current < this.held.length; this.current++) {
      for (const text of this.held[this.current]?.splice(0) ?? []) console.log(text);
      if (!this.ended.has(this.current)) break;
    }
    const progress = `${this.ended.size} of ${counted(this.held.length, "file")}, ${this.summary}`;
    if (isTTY && this.ended.size < this.held.length) process.stderr.write(progress.slice(0, (columns || 80) - 1));
  }
}

export function caseOf({
  label,
  line,
  ms,
  verdict,
  diagnostics,
  expectations,
  response,
  skipReason,
}: Outcome): TestCase {
  const shown = displayed(diagnostics).filter(({ severity }) => severity === "error" || severity === "warning");
  const details = shown.flatMap((diagnostic) => {
    const failed = diagnostic.code === "failed-expectation" && expectations.find((one) => one.line === diagnostic.line);
    if (!failed) return diagnosticLine(diagnostic);
    return [
      `${diagnostic.file}:${failed.line}: @expect ${failed.text}`,
      `  expected: ${failed.expected}`,
      `  actual:   ${failed.actual}`,
    ];
  });
  const cause = shown.find(({ code }) => code === "send-failed") ?? shown.find(({ severity }) => severity === "error");
  return {
    name: label,
    line,
    ms,
    verdict,
    cause,
    details: skipReason ? [skipReason] : details,
    response: verdict === "passed" ? undefined : response?.body.slice(0, 10_000),
  };
}
