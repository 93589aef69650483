import type { CodeLens, Command } from "vscode-languageserver";
import { positionAt } from "../base/lines";
import { isAnswerFile } from "../requests/syntax/answer-table";
import { parseRequestFile } from "../requests/syntax/parse";
import type { TextFile } from "../workspace/documents";
import type { Workspace } from "../workspace/workspace";
import { NS } from "../xml/namespaces";
import { childrenNamed } from "../xml/tree";
import { tokenOf } from "../xsd/syntax";
import { operationsIn } from "./callable-operations";
import { lspRange } from "./ranges";
import { subjectOf } from "./subject";

const SEND = { title: "$(play)\u00a0Send SOAP request", command: "castile.sendRequest" };
const GENERATE = { title: "Generate SOAP request", command: "castile.generateRequest" };
const INSTANCE = { title: "Generate sample XML", command: "castile.generateInstance" };
const CURL = { title: "Copy as curl", command: "castile.copyAsCurl" };

/** Lenses that run the extension's commands: generate over operations and global elements, send over requests and envelopes. */
export async function requestLenses(workspace: Workspace, file: TextFile): Promise<CodeLens[]> {
  const { uri } = file;
  const lens = (start: number, command: Command, argument: object): CodeLens => ({
    range: lspRange(file, { start, end: start }),
    command: { ...command, arguments: [argument] },
  });
  switch (subjectOf(file)) {
    case "request":
      if (isAnswerFile(uri)) return [];
      return parseRequestFile(file).requests.flatMap(({ line, body, start }) => {
        const at = (line ?? body)?.start ?? start;
        return [SEND, CURL].map((command) => lens(at, command, { uri, line: positionAt(file, at).line }));
      });
    case "envelope":
      return [lens(file.xml.root?.start ?? 0, SEND, { uri })];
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
