import {
  commands,
  env,
  type OutputChannel,
  Range,
  type StatusBarItem,
  StatusBarAlignment,
  Uri,
  window,
  workspace,
  WorkspaceEdit,
} from "vscode";
import type { Castile } from "../castile";
import { answered, requireTrust, showError, showInformation } from "../messages";
import { MockProcess } from "../mock-process";
import { chooseContract, chooseOperation, type OperationArgument } from "../operations";
import { withoutIcons } from "../plain-text";
import { exists, nameOf, serverUri, uriOfArgument } from "../uris";

/** A contract's file, or an item of the Services view. */
type ContractArgument = Uri | string | { contract: Uri | string };

export function mockCommands(castile: Castile): void {
  const mocks = new Mocks(castile);
  castile.command("castile.startMock", async (argument?: ContractArgument) => {
    requireTrust("Running a mock service");
    return mocks.start(argument ? contractOf(argument) : await chooseContract(castile));
  });
  castile.command("castile.stopMock", (argument?: ContractArgument) => mocks.stop(argument && contractOf(argument)));
  castile.command("castile.showMockLog", () => mocks.log.show(true));
  castile.command("castile.manageMock", (contract: string) => mocks.offerActions(contract));
  castile.command("castile.addMockAnswer", (argument?: OperationArgument, fault?: string | null) =>
    addAnswer(castile, argument, fault),
  );
}

function contractOf(argument: ContractArgument): string {
  return serverUri(
    uriOfArgument(typeof argument === "string" || argument instanceof Uri ? argument : argument.contract),
  );
}

function labelOf(contract: string): string {
  return withoutIcons(nameOf(Uri.parse(contract)));
}

/** The running mocks, by their contracts' URIs. */
class Mocks {
  private readonly running = new Map<string, MockProcess>();
  private channel: OutputChannel | undefined;

  constructor(private readonly castile: Castile) {
    castile.keep({ dispose: () => [...this.running.keys()].forEach((contract) => void this.stop(contract)) });
  }

  get log(): OutputChannel {
    if (!this.channel) this.castile.keep((this.channel = window.createOutputChannel("Castile Mock", "log")));
    return this.channel;
  }

  /** Gives the first endpoint's address. */
  async start(contract: string): Promise<string> {
    const uri = Uri.parse(contract);
    if (uri.scheme !== "file" || !(await exists(uri)))
      throw new Error("The mock reads its contract from disk. Save it first.");
    const url = await (this.running.get(contract) ?? this.launch(contract, uri)).listening;
    showInformation(`The mock of ${nameOf(uri)} listens at ${url}`, {
      "Copy Address": () => env.clipboard.writeText(url),
      "Show Log": () => this.log.show(true),
    });
    return url;
  }

  async stop(chosen: string | undefined): Promise<void> {
    const items = [...this.running.keys()].map((contract) => ({
      label: labelOf(contract),
      description: workspace.asRelativePath(Uri.parse(contract)),
      contract,
    }));
    const pick = async (): Promise<string> =>
      (await answered(window.showQuickPick(items, { placeHolder: "Select the mock to stop" }))).contract;
    const contract = chosen ?? (items.length > 1 ? await pick() : items[0]?.contract) ?? "";
    const mock = this.running.get(contract);
    this.running.delete(contract);
    await mock?.stop();
  }

  async offerActions(contract: string): Promise<void> {
    const copies = [...(this.running.get(contract)?.urls ?? [])].map((url) => ({
      label: "$(copy) Copy address",
      description: withoutIcons(url),
      run: () => env.clipboard.writeText(url),
    }));
    const actions = [
      { label: "$(output) Show log", run: () => this.log.show(true) },
      { label: "$(add) Add mock answer", run: () => addAnswer(this.castile, { contract }) },
      { label: "$(debug-stop) Stop mock service", run: () => this.stop(contract) },
      ...copies,
    ];
    await (await answered(window.showQuickPick(actions, { title: `Mock of ${labelOf(contract)}` }))).run();
  }

  private launch(contract: string, uri: Uri): MockProcess {
    const { log } = this;
    const bundle = this.castile.context.asAbsolutePath("dist/server/castile.cjs");
    const settings = workspace.getConfiguration("castile");
    const args = [
      uri.fsPath,
      "--log=full",
      ...settings.get<string[]>("catalogs", []).map((path) => `--catalog=${uriOfArgument(path).fsPath}`),
      ...(settings.get("strict") ? ["--strict"] : []),
    ];
    log.appendLine(`Starting the mock of ${uri.fsPath}`);
    const mock = new MockProcess(bundle, args, workspace.getWorkspaceFolder(uri)?.uri.fsPath, (line) =>
      log.appendLine(line),
    );
    this.running.set(contract, mock);
    void commands.executeCommand("setContext", "castile.mockRunning", true);
    const item = statusItemOf(contract, mock);
    const { mocks, destinationsChanged } = this.castile;
    const announce = (url: string): void => {
      mocks.set(contract, new URL(url).origin);
      destinationsChanged.fire();
    };
    mock.listening.then(announce, () => undefined);
    void mock.ended.then(() => {
      const wasUnasked = this.running.get(contract) === mock && this.running.delete(contract);
      if (!this.running.has(contract) && mocks.delete(contract)) destinationsChanged.fire();
      item.dispose();
      log.appendLine(`The mock of ${nameOf(uri)} has stopped.`);
      void commands.executeCommand("setContext", "castile.mockRunning", this.running.size > 0);
      if (wasUnasked && mock.urls.size > 0) {
        showError(`The mock of ${nameOf(uri)} has stopped.`, { "Show Log": () => log.show(true) });
      }
    });
    return mock;
  }
}

function statusItemOf(contract: string, mock: MockProcess): StatusBarItem {
  const item = window.createStatusBarItem(`castile.mock ${contract}`, StatusBarAlignment.Left);
  item.name = "SOAP Mock Service";
  item.text = `$(loading~spin) Mock of ${labelOf(contract)}`;
  item.command = { title: "Mock service", command: "castile.manageMock", arguments: [contract] };
  item.show();
  const showPort = (url: string): void => {
    item.text = `$(server-process) Mock of ${labelOf(contract)} :${new URL(url).port}`;
    item.tooltip = `Listening at ${url}. Click for its log, its addresses, or to stop it.`;
  };
  mock.listening.then(showPort, () => undefined);
  return item;
}

/** Appends an answer to the contract's answer file, and shows it. With a `fault` of null it asks nothing. */
async function addAnswer(castile: Castile, argument?: OperationArgument, fault?: string | null): Promise<Uri> {
  const operation = await chooseOperation(castile, argument);
  const faults = fault === undefined ? await castile.server.request("castile/faults", operation) : [];
  const kinds = [
    { label: "Response", fault: undefined },
    ...faults.map((name) => ({ label: withoutIcons(name), description: "fault", fault: name })),
  ];
  const kind =
    faults.length > 0 ? await answered(window.showQuickPick(kinds, { placeHolder: "Answer with" })) : { fault };
  const answer = await castile.server.request("castile/mockAnswer", { ...operation, fault: kind.fault ?? undefined });
  const uri = Uri.parse(answer.uri);
  if (!(await exists(uri))) await workspace.fs.writeFile(uri, new Uint8Array());
  const document = await workspace.openTextDocument(uri);
  const { isDirty } = document;
  const end = document.lineAt(document.lineCount - 1).range.end;
  const edit = new WorkspaceEdit();
  edit.insert(uri, end, answer.appended);
  await workspace.applyEdit(edit);
  // Saving is what puts it into effect, but the user's own unsaved edits are theirs to save.
  if (!isDirty) await document.save();
  const title = document.positionAt(document.getText().lastIndexOf("###"));
  await window.showTextDocument(document, { selection: new Range(title, title), preview: false });
  return uri;
}
