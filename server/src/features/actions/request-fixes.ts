import { lineEndOf } from "../../base/lines";
import type { Problem } from "../../base/problem";
import { rangeOf, spanAt, textOf } from "../../base/spans";
import { insertion } from "../../base/text-edits";
import { envelopeIn, unmetDemands } from "../../requests/checks/request";
import { resolveRequest } from "../../requests/checks/resolve";
import { writtenPasswordsOf } from "../../requests/checks/variables";
import { uriOfWritten } from "../../requests/files";
import { parseRequestFile, requestAt } from "../../requests/syntax/parse";
import type { TextFile } from "../../workspace/documents";
import type { Workspace } from "../../workspace/workspace";
import type { Action } from "./action";
import { Change } from "./change";
import { fillPlaceholders } from "./fill-placeholders";
import { firstFree } from "./places";

export async function requestFixes(workspace: Workspace, file: TextFile, { rule, span }: Problem): Promise<Action[]> {
  const { start } = rangeOf(span);
  if (textOf(span) === "?") return fillPlaceholders(workspace, file);
  switch (rule.code) {
    case "unmet-policy":
      return addDemanded(workspace, file, start);
    case "written-password":
      return [{ title: "Move the password into secret storage", command: ["castile.movePassword", file.uri, start] }];
    case "contract-not-downloaded": {
      const url = uriOfWritten(textOf(span).replace(/^"(.*)"$/, "$1"), file.uri);
      return url.includes("{{") ? [] : [{ title: "Download the contract", command: ["castile.download", url] }];
    }
    default:
      return [];
  }
}

async function addDemanded(workspace: Workspace, source: TextFile, offset: number): Promise<Action[]> {
  const file = parseRequestFile(source);
  const request = requestAt(file, offset);
  if (!request?.line) return [];
  const { document, lookup } = await resolveRequest(workspace, file, request, {});
  const lines = unmetDemands(request, envelopeIn(document), lookup).map(
    ({ line }) => `# ${line}${lineEndOf(file.text)}`,
  );
  const change = new Change().edit(source, insertion(request.line.start, lines.join("")));
  return [{ title: "Add the directives that the policy demands", change, preferred: true }];
}

/** The password that is written at an offset, a name for it as a secret, and the change that uses that name instead. */
export function passwordAt(
  source: TextFile,
  offset: number,
): { name: string; value: string; change: Change } | undefined {
  const file = parseRequestFile(source);
  const word = writtenPasswordsOf(file).find(({ start }) => start === offset);
  if (!word) return undefined;
  // Secrets are shared between files, so the name says whose it is.
  const stem = /([^/]*?)(?:\.\w+)?$/.exec(decodeURIComponent(source.uri))?.[1] ?? "";
  const wanted = `${stem.replace(/[^a-z\d]+/gi, "_").toUpperCase()}_PASSWORD`.replace(/^[\d_]+/, "");
  const name = firstFree(wanted, (candidate) => file.uses.some(({ argument }) => argument === candidate));
  return {
    name,
    value: word.text,
    change: new Change().replace(spanAt(source, word.start, word.end), `{{$secret ${name}}}`),
  };
}
