import { MarkupKind, type ServerCapabilities } from "vscode-languageserver";
import { offsetAt } from "../base/lines";
import { type Completions, completionsAt, TRIGGER_CHARACTERS } from "../features/completion";
import { optionsOf } from "./custom-requests";
import { workspaceUri } from "./read-only";
import { handler, type Session } from "./session";

export function completion(session: Session): ServerCapabilities {
  const { connection, client, workspace, editors } = session;
  const supported = client.capabilities.textDocument?.completion?.completionItem;
  const kind = supported?.documentationFormat?.[0] ?? MarkupKind.Markdown;
  const snippets = supported?.snippetSupport === true;
  const ownSnippets = snippets && optionsOf(session).storage !== undefined;
  let latest: Completions | undefined;
  // An editor shows one list at a time, so only the last is kept for documenting its items.
  let serial = 0;

  connection.onCompletion(
    handler(async ({ textDocument, position, context }) => {
      const file = await workspace.documents.read(workspaceUri(textDocument.uri));
      if (!file) return null;
      const options = { snippets, ownSnippets, trigger: context?.triggerCharacter };
      latest = await completionsAt(workspace, file, offsetAt(file, position), options);
      serial++;
      const { items, isIncomplete } = latest.list;
      return { isIncomplete, items: items.map((item, index) => ({ ...item, data: [serial, index] })) };
    }),
  );
  connection.onCompletionResolve(
    handler((item) => {
      const [list, index] = Array.isArray(item.data) ? (item.data as unknown[]) : [];
      const value = list === serial && typeof index === "number" ? latest?.documentationOf(index) : undefined;
      return value ? { ...item, documentation: { kind, value } } : item;
    }),
  );
  // The list holds on to its contract.
  editors.onDidClose(() => (latest = undefined));
  return { completionProvider: { triggerCharacters: [...TRIGGER_CHARACTERS], resolveProvider: true } };
}
