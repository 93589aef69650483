import { expect } from "vitest";
import type { CompletionItem, TextEdit } from "vscode-languageserver";
import { offsetAt } from "../../server/src/base/lines";
import { applyEdits } from "../../server/src/base/text-edits";
import { completionsAt } from "../../server/src/features/completion";
import { loadFixture, nameOf, parseFixture, reportedIn } from "./fixture";

export function applyLspEdits(text: string, edits: readonly TextEdit[]) {
  const source = { uri: "", text };
  const offsets = edits.map(({ range, newText }) => ({
    start: offsetAt(source, range.start),
    end: offsetAt(source, range.end),
    text: newText,
  }));
  return applyEdits(text, offsets);
}

export function accepted(text: string, item: CompletionItem) {
  return applyLspEdits(text, [item.textEdit as TextEdit, ...(item.additionalTextEdits ?? [])]);
}

/** What is offered at the fixture's `$0`. */
export async function complete(
  fixture: string,
  { snippets = false, ownSnippets = false, trigger = undefined as string | undefined } = {},
) {
  const { workspace, cursor } = await loadFixture(fixture);
  const file = await workspace.file(cursor!.uri);
  const { list, documentationOf } = await completionsAt(workspace, file, cursor!.offset, {
    snippets,
    ownSnippets,
    trigger,
  });
  const labels = list.items.map(({ label }) => label);
  const item = (label: string) => {
    expect(labels).toContain(label);
    return list.items[labels.indexOf(label)];
  };
  return {
    ...list,
    labels,
    item,
    name: nameOf(file.uri),
    documentation: (label: string) => documentationOf(labels.indexOf(label)),
    accept: (label: string) => accepted(file.text, item(label)),
    /** The errors and warnings that are left once the item is accepted. */
    async problemsAfter(label: string) {
      workspace.documents.setText(file.uri, accepted(file.text, item(label)));
      const found = await reportedIn(workspace, file.uri);
      return found.filter(({ severity }) => /error|warning/.test(severity)).map(({ message }) => message);
    },
  };
}

export async function labelsAt(fixture: string) {
  return (await complete(fixture)).labels;
}

/** `after` is a fixture of the one file that has the cursor. */
export async function expectCompletion(fixture: string, label: string, after: string) {
  const { accept, name } = await complete(fixture);
  const margin = /^\n( *)/.exec(after)?.[1] ?? "";
  const { files } = parseFixture(`\n${margin}//- ${name}\n${after.replace(/^\n/, "")}`);
  expect(accept(label)).toBe(files.get(name));
}
