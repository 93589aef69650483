import {
  type CodeAction,
  CodeActionKind,
  type CodeActionParams,
  CreateFile,
  type ServerCapabilities,
  TextDocumentEdit,
  TextEdit,
  type WorkspaceEdit,
} from "vscode-languageserver";
import { offsetAt } from "../base/lines";
import { Failure, unlessFailure } from "../base/problem";
import type { Action, ActionCommand } from "../features/actions/action";
import { addOperation, portTypeNear } from "../features/actions/add-operation";
import { hintFor, schemasToBind } from "../features/actions/bind-schema";
import type { Change } from "../features/actions/change";
import { newWsdl } from "../features/actions/new-wsdl";
import { bindInProject, chooseXsdVersion, silenceRule } from "../features/actions/project-edits";
import { quickFixesIn } from "../features/actions/quick-fixes";
import { refactoringsAt } from "../features/actions/refactorings";
import { passwordAt } from "../features/actions/request-fixes";
import { lspRange } from "../features/ranges";
import { fetchingFor } from "../workspace/fetching";
import { isRemote } from "../workspace/uris";
import { reasonForVersion } from "../workspace/xsd-version";
import { answer, askClient, optionsOf, signalOf } from "./custom-requests";
import { lspDiagnostic } from "./diagnostics";
import { httpClientOf } from "./network";
import { isReadOnly, workspaceUri } from "./read-only";
import { handler, type Session } from "./session";

const COMMANDS: readonly ActionCommand[0][] = ["castile.download", "castile.silenceRule", "castile.movePassword"];

/** Quick fixes, refactorings and the authoring commands. */
export function actions(session: Session): ServerCapabilities {
  const { connection, workspace } = session;
  connection.onCodeAction(handler((params) => codeActions(session, params)));
  connection.onExecuteCommand(
    handler(async ({ command, arguments: args = [] }, token) => {
      await carryOut(session, [command, ...(args as unknown[])] as unknown as ActionCommand, signalOf(token));
      session.diagnostics.refresh();
      return null;
    }),
  );
  answer(session, "castile/newWsdl", ({ name, soapVersion, namespace }) => newWsdl(name, soapVersion, namespace));
  answer(session, "castile/addOperation", async ({ uri, position, name }) => {
    await session.indexed;
    const file = await workspace.file(workspaceUri(uri));
    const near = async (): Promise<ReturnType<typeof portTypeNear>> =>
      portTypeNear(await workspace.contractFor(file.uri), file.uri, offsetAt(file, position));
    const contracts = await workspace.contractsWith((await near()).node.document.uri);
    return workspaceEdit(addOperation(await near(), name, contracts));
  });
  answer(session, "castile/schemasToBind", async ({ uri }) => {
    await session.indexed;
    return schemasToBind(workspace, await workspace.file(workspaceUri(uri)));
  });
  answer(session, "castile/bindSchema", async ({ by, ...params }) => {
    const [uri, schema] = [workspaceUri(params.uri), workspaceUri(params.schema)];
    if (by === "hint") return workspaceEdit(await hintFor(workspace, await workspace.file(uri), schema));
    const project = await bindInProject(workspace, { uri, schema, wholeFolder: by === "folder" }, session.folders);
    session.diagnostics.refresh();
    return project;
  });
  answer(session, "castile/xsdVersion", async ({ uri }) => {
    await session.indexed;
    const contract = await workspace.contractFor(workspaceUri(uri)).catch(unlessFailure);
    if (!contract) return null;
    const { graph, choice } = contract;
    return { version: graph.xsd, isChosen: choice === graph.xsd, reason: reasonForVersion(graph, choice) };
  });
  answer(session, "castile/chooseXsdVersion", async ({ uri, version }) => {
    if (![undefined, "1.0", "1.1"].includes(version)) throw new Failure('Choose the version "1.0" or "1.1".');
    // The project file that counts is that of the contract's root.
    const { uri: root } = await workspace.contractFor(workspaceUri(uri));
    const project = await chooseXsdVersion(workspace, { uri: root, version }, session.folders);
    session.diagnostics.refresh();
    return project;
  });
  const codeActionKinds = [CodeActionKind.QuickFix, CodeActionKind.Refactor];
  return { codeActionProvider: { codeActionKinds }, executeCommandProvider: { commands: [...COMMANDS] } };
}

async function codeActions(
  session: Session,
  { textDocument, range, context }: CodeActionParams,
): Promise<CodeAction[]> {
  const { workspace, client } = session;
  const file = isReadOnly(textDocument.uri)
    ? undefined
    : await workspace.documents.read(workspaceUri(textDocument.uri));
  if (!file) return [];
  const [start, end] = [offsetAt(file, range.start), offsetAt(file, range.end)];
  const { text } = file;
  const wants = (kind: string): boolean =>
    context.only?.some((only) => kind.startsWith(only) || only.startsWith(kind)) ?? true;
  const strictness = await workspace.strictnessFor(file.uri);
  const fixes = wants(CodeActionKind.QuickFix) ? await quickFixesIn(workspace, file, { start, end }) : [];
  const refactorings = wants(CodeActionKind.Refactor) ? await refactoringsAt(workspace, file, start) : [];
  // Edits that count in an older text would damage the new one.
  if (file.text !== text) return [];

  const canCreate = client.capabilities.workspace?.workspaceEdit?.resourceOperations?.includes("create");
  const isPossible = ({ change, command }: Action): boolean =>
    (canCreate || !change?.created.size) &&
    (command?.[0] !== "castile.movePassword" || optionsOf(session).storage !== undefined);
  return [
    ...fixes.filter(isPossible).map((fix) => {
      return {
        ...codeAction(fix, CodeActionKind.QuickFix),
        diagnostics: [lspDiagnostic(fix.problem, strictness) ?? []].flat(),
      };
    }),
    ...refactorings.filter((one) => isPossible(one) && wants(one.kind)).map((one) => codeAction(one, one.kind)),
  ];
}

function codeAction({ title, change, command, preferred }: Action, kind: string): CodeAction {
  return {
    title,
    kind,
    isPreferred: preferred,
    edit: change && workspaceEdit(change),
    command: command && { title, command: command[0], arguments: command.slice(1) },
  };
}

function workspaceEdit({ edits, created }: Change): WorkspaceEdit {
  const changes = [...edits].map(
    ([source, own]) => [source.uri, own.map((edit) => TextEdit.replace(lspRange(source, edit), edit.text))] as const,
  );
  if (created.size === 0) return { changes: Object.fromEntries(changes) };
  const editing = (uri: string, own: TextEdit[]): TextDocumentEdit =>
    TextDocumentEdit.create({ uri, version: null }, own);
  const creations = [...created].flatMap(([uri, text]) => [
    CreateFile.create(uri),
    editing(uri, [TextEdit.insert({ line: 0, character: 0 }, text)]),
  ]);
  return { documentChanges: [...creations, ...changes.map(([uri, own]) => editing(uri, own))] };
}

async function carryOut(session: Session, command: ActionCommand, signal: AbortSignal): Promise<void> {
  const { workspace, connection } = session;
  const uri = workspaceUri(command[1]);
  switch (command[0]) {
    case "castile.silenceRule":
      await silenceRule(workspace, uri, command[2], session.folders);
      return;
    case "castile.download": {
      const canAsk = optionsOf(session).storage !== undefined;
      const dialogue = new (await import("./tls-dialogue")).TlsDialogue(session);
      const fetching = fetchingFor(isRemote(command[1]) ? command[1] : uri, await httpClientOf(session), {
        missing: true,
        access: { signal, tls: { wording: dialogue.wording } },
        askForTls: dialogue.ask,
        askForLogin: async ({ url, refused }) =>
          (canAsk && (await askClient(session, "castile/credentials", { url, refused }))) || undefined,
      });
      const { graph } = await workspace.contract(uri, fetching);
      const failed = [...graph.outcomes.values()].find((outcome) => outcome.kind === "download-failed");
      session.diagnostics.refresh();
      if (failed) throw new Failure(failed.message);
      return;
    }
    case "castile.movePassword": {
      const file = await workspace.file(uri);
      const { text } = file;
      const password = passwordAt(file, command[2]);
      if (!password)
        throw new Failure("The file has changed, and no password is written there now. Try the fix again.");
      const { name, value, change } = password;
      const isStored = await askClient(session, "castile/storeSecret", { name, value, uri });
      if (isStored && file.text === text) await connection.workspace.applyEdit(workspaceEdit(change));
    }
  }
}
