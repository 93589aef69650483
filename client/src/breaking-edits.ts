// With `castile.compareWithRevision`, an edit that breaks the clients of that revision gets a warning as it is typed.
import {
  CancellationTokenSource,
  Diagnostic,
  DiagnosticSeverity,
  languages,
  Range,
  type TextDocument,
  Uri,
  window,
  workspace,
} from "vscode";
import type { ReportedChange } from "../../server/src/protocol";
import type { Castile } from "./castile";

const SETTING = "castile.compareWithRevision";
const SETTLE_MS = 600;

/** The warnings are those of the contract that was last edited or looked at. */
export function breakingEdits(castile: Castile): void {
  const warnings = languages.createDiagnosticCollection("castile-compatibility");
  let timer: NodeJS.Timeout | undefined;
  let running: CancellationTokenSource | undefined;
  let last: TextDocument | undefined;

  async function compare(uri: string, revision: string): Promise<void> {
    const { token } = (running = new CancellationTokenSource());
    const params = { old: { uri, revision }, new: { uri }, quick: true };
    const result = await castile.server.request("castile/compare", params, token).catch((error: Error) => {
      // Half-typed text is not well-formed, and a new file is in no revision.
      if (!token.isCancellationRequested) castile.log.info(`No comparison with ${revision}: ${error.message}`);
    });
    if (token.isCancellationRequested) return;
    warnings.clear();
    const breaking = result?.changes.filter(
      ({ verdict, accepted }) => verdict === "breaking" && accepted === undefined,
    );
    warnings.set(breaking?.flatMap((change) => warningOf(change, revision)) ?? []);
  }

  function schedule(document: TextDocument | undefined): void {
    if (document?.uri.scheme !== "file" || !["wsdl", "xsd"].includes(document.languageId)) return;
    last = document;
    clearTimeout(timer);
    running?.cancel();
    const revision = workspace.getConfiguration(undefined, document).get<string>(SETTING)?.trim();
    if (!revision || !workspace.isTrusted) return warnings.clear();
    timer = setTimeout(() => void compare(document.uri.toString(), revision), SETTLE_MS);
  }

  castile.keep(
    warnings,
    workspace.onDidChangeTextDocument(
      ({ document, contentChanges }) => contentChanges.length > 0 && schedule(document),
    ),
    workspace.onDidSaveTextDocument(({ uri }) => uri.path.endsWith("/castile.json") && schedule(last)),
    workspace.onDidCloseTextDocument((document) => document === last && schedule(last)),
    window.onDidChangeActiveTextEditor((editor) => schedule(editor?.document)),
    workspace.onDidChangeConfiguration((event) => event.affectsConfiguration(SETTING) && schedule(last)),
    workspace.onDidGrantWorkspaceTrust(() => schedule(last)),
    { dispose: () => clearTimeout(timer) },
  );
  schedule(window.activeTextEditor?.document);
}

function warningOf(
  { new: place, message, operations, direction, id }: ReportedChange,
  revision: string,
): [Uri, Diagnostic[]][] {
  if (!place?.file.startsWith("file:")) return [];
  const names = operations.length > 3 ? `${operations.length} operations` : operations.join(", ");
  const what = operations.length === 0 ? "documents" : `${direction ? `the ${direction} of ` : ""}${names} for clients`;
  const range = new Range(place.line - 1, place.column - 1, place.endLine - 1, place.endColumn - 1);
  const advice = `Undo it, or give "${id}" a reason under "accepted" in castile.json.`;
  const warning = new Diagnostic(
    range,
    `${message} This breaks ${what} of ${revision}. ${advice}`,
    DiagnosticSeverity.Warning,
  );
  return [[Uri.parse(place.file), [Object.assign(warning, { source: "castile diff" })]]];
}
