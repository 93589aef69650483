import { offsetAt } from "../../base/lines";
import type { HistoryEntry } from "../../protocol";
import type { Request, RequestFile } from "../../requests/syntax/model";
import { requestAt } from "../../requests/syntax/parse";
import { excerptOf } from "./excerpt";

/** An entry's request in its file, which may have been edited since. Undefined where that cannot be told. */
export function requestOfEntry(
  file: RequestFile,
  { source, title }: HistoryEntry,
  sent: string | undefined,
): Request | undefined {
  const { requests } = file;
  const atLine = requestAt(file, offsetAt(file, { line: source.line ?? 0, character: 0 })) ?? requests[0];
  const named = requests.filter((one) => (one.name ?? one.title?.text) === title);
  const unchanged = requests.filter((one) => excerptOf(file, one) === sent);
  const hadName = /^(?:### \S|# @name\b)/m.test(sent ?? "");
  const nameless = hadName ? [] : requests.filter((one) => !one.name && !one.title);
  const candidates = [unchanged, named, nameless].find(({ length }) => length > 0) ?? [];
  return candidates.length === 1 ? candidates[0] : candidates.find((one) => one === atLine);
}
