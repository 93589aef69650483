// The status item that shows by which version of XML Schema a contract is checked, and lets the user choose.
import { commands, languages, StatusBarAlignment, window, workspace } from "vscode";
import type { Castile } from "../castile";
import { answered } from "../messages";
import { oneLine, withoutIcons } from "../plain-text";
import { serverUri } from "../uris";

type Choice = "1.0" | "1.1" | "automatic";

const SETTLING_MS = 300;

export function xsdVersion(castile: Castile): void {
  const item = window.createStatusBarItem("castile.xsdVersion", StatusBarAlignment.Right, 102);
  item.name = "XML Schema Version";
  item.command = "castile.selectXsdVersion";
  const update = async (): Promise<void> => {
    const uri = activeContract();
    const status = uri && (await castile.server.request("castile/xsdVersion", { uri }).catch(() => null));
    if (uri !== activeContract()) return;
    if (!status) return item.hide();
    item.text = `XSD ${status.version}`;
    item.tooltip = `${withoutIcons(oneLine(status.reason, 200))} Click to choose the version.`;
    item.show();
  };
  let timer: NodeJS.Timeout | undefined;
  const updateSoon = (): void => {
    clearTimeout(timer);
    timer = setTimeout(() => void update(), activeContract() ? SETTLING_MS : 0);
  };
  updateSoon();
  castile.keep(
    item,
    { dispose: () => clearTimeout(timer) },
    window.onDidChangeActiveTextEditor(updateSoon),
    workspace.onDidChangeTextDocument(updateSoon),
    workspace.onDidChangeConfiguration(updateSoon),
    languages.onDidChangeDiagnostics(updateSoon),
  );
  castile.command("castile.selectXsdVersion", async (given?: Choice) => {
    const uri = activeContract();
    if (!uri?.startsWith("file:"))
      throw new Error("Open a saved WSDL or schema. The choice goes into the castile.json above it.");
    const status = await castile.server.request("castile/xsdVersion", { uri });
    const current = status?.isChosen ? status.version : "automatic";
    const choice = given ?? (await pickVersion(current));
    // A click on the item has left the focus in the status bar.
    if (!given) await commands.executeCommand("workbench.action.focusActiveEditorGroup");
    if (choice === current) return;
    await castile.server.request("castile/chooseXsdVersion", {
      uri,
      version: choice === "automatic" ? undefined : choice,
    });
    await update();
  });
}

function activeContract(): string | undefined {
  const document = window.activeTextEditor?.document;
  return document && ["wsdl", "xsd"].includes(document.languageId) ? serverUri(document.uri) : undefined;
}

async function pickVersion(current: Choice): Promise<Choice> {
  const items = (
    [
      ["automatic", "Automatic", "1.1 where a contract says so or uses it, otherwise 1.0"],
      ["1.0", "XSD 1.0", "What most SOAP stacks read. Anything of 1.1 is an error"],
      ["1.1", "XSD 1.1", "With assertions, alternatives, open content and wider all-groups"],
    ] as const
  ).map(([choice, label, detail]) => ({
    choice,
    label,
    detail,
    description: choice === current ? "current" : undefined,
  }));
  const options = { title: "XML Schema Version", placeHolder: "Select the version to write into castile.json" };
  return (await answered(window.showQuickPick(items, options))).choice;
}
