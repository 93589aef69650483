import { positionAt } from "../base/lines";
import { unlessFailure } from "../base/problem";
import type { Range } from "../base/source";
import type { TestInfo, TestResult } from "../protocol";
import { resolveRequest } from "../requests/checks/resolve";
import { currentFile, uriOfWritten } from "../requests/files";
import { type Outcome, RESPONSE } from "../requests/send/outcome";
import { includesIn } from "../requests/syntax/body";
import { argumentNamed, directiveNamed } from "../requests/syntax/directives";
import type { Request, RequestFile } from "../requests/syntax/model";
import { trimmed, usesIn } from "../requests/syntax/words";
import { environmentsFor } from "../requests/variables/environments";
import { referenceIn } from "../requests/variables/references";
import { capturedBy, definitionOf } from "../requests/variables/variables";
import { fileNameOf } from "../workspace/uris";
import type { Workspace } from "../workspace/workspace";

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

/** The chosen requests, with the earlier ones whose captures or exchanges they use, in the file's order. */
export async function withPrerequisites(
  workspace: Workspace,
  file: RequestFile,
  chosen: readonly Request[],
): Promise<Request[]> {
  const needed = new Set(chosen);
  const environments = await environmentsFor(workspace, file.uri).catch(unlessFailure);
  const usedIn = ({ start, end }: Range): string[] =>
    file.uses.flatMap((use) => (start <= use.start && use.start < end ? use.name.text : []));
  const namesIn = (text = ""): string[] => usesIn(text).map(({ name }) => name.text);
  for (const request of needed) {
    const names = new Set([request, ...request.directives].flatMap(usedIn));
    const { body } = request;
    const { bodyPath } = body?.kind === "file" ? await resolveRequest(workspace, file, request, { environments }) : {};
    const included = body?.kind === "text" ? includesIn(file.text, body).map(({ path }) => path) : [];
    for (const path of bodyPath ? [bodyPath] : included) {
      const text = await currentFile(workspace, uriOfWritten(path.text, file.uri)).catch(unlessFailure);
      for (const name of namesIn(text?.text)) names.add(name);
    }
    for (const name of names) {
      const named = referenceIn(name)?.request;
      const gives = (one: Request): boolean =>
        capturedBy(one).includes(name) || (named !== undefined && one.name === named);
      const source = file.requests.findLast((one) => one.start < request.start && gives(one));
      const outside = environments?.values.filter((value) => value.name === name).map(({ value }) => value) ?? [];
      const defined = definitionOf(file, name, request.end)?.value.text ?? outside.join();
      if (source) needed.add(source);
      else for (const inner of namesIn(defined)) names.add(inner);
    }
  }
  return file.requests.filter((request) => needed.has(request));
}

/** Of a masked outcome. */
export function testResultOf(outcome: Outcome): TestResult {
  const { uri, label, verdict, ms, diagnostics, request, response, row, skipReason } = outcome;
  if (verdict === "skipped") return { verdict, ms, failures: [], output: `${label}: skipped. ${skipReason}` };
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
  return { verdict, ms, failures, output, row };
}
