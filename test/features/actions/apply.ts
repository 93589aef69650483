import { expect } from "vitest";
import { applyEdits } from "../../../server/src/base/text-edits";
import type { Action } from "../../../server/src/features/actions/action";
import type { Change } from "../../../server/src/features/actions/change";
import { loadFixture, nameOf, reportedIn } from "../../support/fixture";

type Loaded = Awaited<ReturnType<typeof loadFixture>>;

export function chosen(actions: readonly Action[], title: string) {
  const action = actions.find((candidate) => candidate.title.includes(title));
  expect(action, `among ${JSON.stringify(actions.map((candidate) => candidate.title))}`).toBeDefined();
  return action!;
}

/** Applies a change as an editor would, and gives the texts of all files. */
export async function apply({ workspace, files }: Loaded, { edits, created }: Change) {
  const texts = [...edits].map(([source, own]) => [source.uri, applyEdits(source.text, own)] as const);
  for (const [uri, text] of [...texts, ...created]) {
    files.set(nameOf(uri), text);
    await workspace.changedOnDisk(uri);
  }
  return Object.fromEntries(files);
}

export async function messagesOf({ workspace, uri }: Loaded) {
  return (await reportedIn(workspace, uri)).map(({ code, message }) => `${code}: ${message}`);
}
