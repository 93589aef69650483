import type { CodeLens, Command } from "vscode-languageserver";
import { positionAt } from "../base/lines";
import type { Destinations } from "../protocol";
import { requestFileOf } from "../requests/files";
import { isAnswerFile } from "../requests/syntax/answer-table";
import { parseRequestFile } from "../requests/syntax/parse";
import type { TextFile } from "../workspace/documents";
import type { Workspace } from "../workspace/workspace";
import { NS } from "../xml/namespaces";
import { childrenNamed } from "../xml/tree";
import { tokenOf } from "../xsd/syntax";
import { operationsIn } from "./callable-operations";
import { destinationOf } from "./destinations";
import { lspRange } from "./ranges";
import { subjectOf } from "./subject";

const SEND = { title: "$(play)\u00a0Send SOAP request", command: "castile.sendRequest" };
const TO_MOCK = { title: "$(server-process)\u00a0Send to mock", command: "castile.sendToMock" };
const GENERATE = { title: "Generate SOAP request", command: "castile.generateRequest" };
const INSTANCE = { title: "Generate sample XML", command: "castile.generateInstance" };
const CURL = { title: "Copy as curl", command: "castile.copyAsCurl" };

/** Lenses that run the extension's commands: generate over operations and global elements, send over requests and envelopes. */
export async function requestLenses(
  workspace: Workspace,
  file: TextFile,
  destinations?: Destinations,
): Promise<CodeLens[]> {
  const { uri } = file;
  const lens = (start: number, command: Command, argument: object): CodeLens => ({
    range: lspRange(file, { start, end: start }),
    command: { ...command, arguments: [argument] },
  });
  const subject = subjectOf(file);
  switch (subject) {
    case "request":
    case "envelope": {
      if (isAnswerFile(uri)) return [];
      const parsed = subject === "request" ? parseRequestFile(file) : requestFileOf(file);
      const lenses: CodeLens[] = [];
      for (const request of parsed.requests) {
        const at = (subject === "request" ? (request.line ?? request.body ?? request) : file.xml.root)?.start ?? 0;
        const place = subject === "request" ? { uri, line: positionAt(parsed, at).line } : { uri };
        const { name, hasMock } =
          (destinations && (await destinationOf(workspace, parsed, request, destinations))) ?? {};
        // In a title, "$(" would start an icon.
        const send = name ? { ...SEND, title: `${SEND.title} to ${name.slice(0, 80).replaceAll("$(", "(")}` } : SEND;
        const commands = [send, ...(hasMock ? [TO_MOCK] : []), ...(subject === "request" ? [CURL] : [])];
        const range = lspRange(parsed, { start: at, end: at });
        lenses.push(...commands.map((command) => ({ range, command: { ...command, arguments: [place] } })));
      }
      return lenses;
    }
    case "contract":
      if (file.xml.root?.localName === "schema") {
        return childrenNamed(file.xml.root, NS.xs, "element").flatMap((node) => {
          const element = tokenOf(node, "name");
          return element ? lens(node.start, INSTANCE, { schema: uri, element }) : [];
        });
      }
      return operationsIn(await workspace.contractFor(uri), uri).map(({ node, id }) => lens(node.start, GENERATE, id));
    case "instance":
      return [];
  }
}
