import {
  CodeLens,
  type Command,
  Hover,
  languages,
  MarkdownString,
  Range,
  type TextDocument,
  type Uri,
  workspace,
} from "vscode";
import type { HistoryEntry, HistoryPart } from "../../../server/src/protocol";
import type { Castile } from "../castile";
import { additionLinks } from "../commands/directives";
import { bytesText, counted, withoutIcons } from "../plain-text";
import { partOf, RESPONSE_SCHEME } from "./response-documents";
import { glance, verdictIcon } from "./verdict";

/** A response as a read-only document, with its marks, hovers and lenses. */
export function responseEditor(castile: Castile): void {
  const { server } = castile;
  const selector = { scheme: RESPONSE_SCHEME };
  const marks = languages.createDiagnosticCollection("castile-response");

  async function provideTextDocumentContent(uri: Uri): Promise<string | undefined> {
    const part = partOf(uri);
    if (!part) return undefined;
    const stored = await server.request("castile/historyText", part);
    marks.set(uri, await (await server.client).protocol2CodeConverter.asDiagnostics([...stored.marks]));
    return stored.text;
  }

  async function provideCodeLenses({ uri }: TextDocument): Promise<CodeLens[]> {
    const part = partOf(uri);
    const entry = part && (await server.request("castile/historyEntry", part));
    return entry ? lensesOf(entry, part.part).map((command) => new CodeLens(new Range(0, 0, 0, 0), command)) : [];
  }

  castile.keep(
    marks,
    workspace.registerTextDocumentContentProvider(RESPONSE_SCHEME, { provideTextDocumentContent }),
    workspace.onDidCloseTextDocument(({ uri }) => uri.scheme === RESPONSE_SCHEME && marks.delete(uri)),
    languages.registerCodeLensProvider(selector, { provideCodeLenses }),
    languages.registerHoverProvider(selector, {
      async provideHover(document, position, token) {
        const part = partOf(document.uri);
        if (part?.part !== "response") return undefined;
        const markdown = await server.request("castile/responseHover", { id: part.id, position }, token);
        const contents = [markdown && new MarkdownString(markdown), additionLinks(document, position)].flatMap(
          (one) => one || [],
        );
        return contents.length > 0 ? new Hover(contents) : undefined;
      },
    }),
  );
}

function lensesOf(entry: HistoryEntry, part: HistoryPart): Command[] {
  const { id, verdict, attachments, expectations } = entry;
  const file = entry.whole[part];
  const lens = (title: string, command: string, tooltip: string, argument: object = { id }): Command => ({
    title,
    command: `castile.${command}`,
    tooltip,
    arguments: [argument],
  });
  const met = `${expectations.filter(({ passed }) => passed).length}/${expectations.length} expectations`;
  const details = "Show headers, timings, security results and attachments";
  return [
    lens(`$(${verdictIcon(verdict).id})\u00a0${withoutIcons(glance(entry))}`, "showResponseDetails", details),
    expectations.length > 0 && lens(met, "showResponseDetails", details),
    attachments.length > 0 && lens(counted(attachments.length, "attachment"), "showResponseDetails", details),
    file && lens(`Open all ${bytesText(file.bytes)}`, "openAttachment", "Only the start is shown here", { file }),
    part !== "raw" && lens("Raw", "showRawExchange", "Show the request and the response as they travelled"),
    lens(entry.toMock ? "Send again to the mock" : "Send again", "sendAgain", `Send the same request to ${entry.url}`),
  ].filter((command) => !!command);
}
