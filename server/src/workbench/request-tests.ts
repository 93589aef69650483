import { positionAt } from "../base/lines";
import type { Range } from "../base/source";
import type { TestInfo, TestResult } from "../protocol";
import { type Outcome, RESPONSE } from "../requests/send/outcome";
import { argumentNamed, directiveNamed } from "../requests/syntax/directives";
import type { Request, RequestFile } from "../requests/syntax/model";
import { trimmed } from "../requests/syntax/words";
import { capturedBy, definitionOf } from "../requests/variables/variables";
import { fileNameOf } from "../workspace/uris";

const SHOWN_CHARACTERS = 10_000;

/** One for each request, in order. */
export function testsOf(file: RequestFile): TestInfo[] {
  return file.requests.map(({ name, title, directives, start, end }, index) => {
    const operation = argumentNamed(directiveNamed(directives, "operation"), "NAME")?.text;
    const written = trimmed(file.text, start, end);
    return {
      label: name ?? title?.text ?? operation ?? `Request ${index + 1}`,
      lines: [positionAt(file, written.start).line, positionAt(file, written.end).line],
    };
  });
}

/** The chosen requests, with the earlier ones that capture what they use, in the file's order. */
export function withPrerequisites(file: RequestFile, chosen: readonly Request[]): Request[] {
  const needed = new Set(chosen);
  for (const request of needed) {
    const ranges = new Set<Range>([request, ...request.directives]);
    for (const { start, end } of ranges) {
      for (const { name } of file.uses.filter((use) => start <= use.start && use.start < end)) {
        const source = file.requests.findLast(
          (one) => one.start < request.start && capturedBy(one).includes(name.text),
        );
        const definition = source ? undefined : definitionOf(file, name.text, request.end);
        if (source) needed.add(source);
        if (definition) ranges.add(definition);
      }
    }
  }
  return file.requests.filter((request) => needed.has(request));
}

/** Of a masked outcome. */
export function testResultOf(outcome: Outcome): TestResult {
  const { uri, label, verdict, ms, diagnostics, request, response } = outcome;
  const failures = diagnostics
    .filter(({ severity }) => severity === "error")
    .map(({ file, line, message }) => {
      if (file !== uri) {
        const place = file === RESPONSE ? "the response" : fileNameOf(file);
        return { message: `Line ${line} of ${place}: ${message}`, line: outcome.line - 1 };
      }
      return { message, line: line - 1 };
    });
  const exchange = response
    ? `${response.status} ${response.statusText} from ${request?.url ?? ""} in ${ms} ms`
    : "no answer";
  const body = verdict === "passed" ? [] : (response?.body.slice(0, SHOWN_CHARACTERS) ?? []);
  const output = [`${label}: ${exchange}`, ...failures.map(({ message }) => message), body].flat().join("\n");
  return { verdict, ms, failures, output };
}
