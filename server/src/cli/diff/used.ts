// `--used`: holds the changes against the requests in the user's own files.
import { positionAt } from "../../base/lines";
import { Failure } from "../../base/problem";
import type { Comparison } from "../../compatibility/compare";
import type { Change } from "../../compatibility/model";
import { useOf } from "../../compatibility/usage";
import { resolveRequest } from "../../requests/checks/resolve";
import { parseRequestFile } from "../../requests/syntax/parse";
import { directionOf } from "../../requests/target";
import { actionOf } from "../../soap/http-binding";
import type { Workspace } from "../../workspace/workspace";
import { filesNamedBy } from "../paths";

export interface InvalidRequest {
  readonly file: string;
  readonly line: number;
  readonly message: string;
}

export async function usedChanges(
  paths: readonly string[],
  comparison: Comparison,
  workspace: Workspace,
): Promise<{ changes: Change[]; invalid: InvalidRequest[] }> {
  const touching = new Set<Change>();
  const invalid: InvalidRequest[] = [];
  let count = 0;
  for (const { uri, name } of await filesNamedBy(paths, ["soap"])) {
    const file = parseRequestFile(await workspace.file(uri));
    for (const request of directionOf(file) === "request" ? file.requests : []) {
      const { document } = await resolveRequest(workspace, file, request);
      const action = actionOf(request.headers.map((header) => ({ name: header.name.text, value: header.value.text })));
      const use =
        document && useOf(document.text.slice(document.extent.start, document.extent.end), action, comparison);
      if (!use) continue;
      count++;
      for (const change of use.touching) touching.add(change);
      if (use.refusal)
        invalid.push({ file: name, line: positionAt(file, request.start).line + 1, message: use.refusal });
    }
  }
  if (count === 0)
    throw new Failure("No request under --used calls an operation of OLD. Name the files that do, or leave it out.");
  return { changes: comparison.changes.filter((change) => touching.has(change)), invalid };
}
