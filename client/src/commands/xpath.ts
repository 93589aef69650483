import {
  env,
  languages,
  OverviewRulerLane,
  type QuickPickItem,
  Range,
  Selection,
  type TextEditor,
  TextEditorRevealType,
  ThemeColor,
  ThemeIcon,
  window,
} from "vscode";
import type { XmlPlace, XPathMatch, XPathMatches } from "../../../server/src/protocol";
import type { Castile } from "../castile";
import { oneLine, withoutIcons } from "../plain-text";
import { SERVED } from "../served-documents";
import { serverUri } from "../uris";
import { partOf } from "../views/response-documents";

interface Row extends QuickPickItem {
  readonly range?: Range | undefined;
  readonly value?: string;
}

const TITLE = "Evaluate XPath";
const COPY = { iconPath: new ThemeIcon("copy"), tooltip: "Copy the expression" };

export function xpathCommands(castile: Castile): void {
  let lastExpression = "";
  castile.command("castile.copyXPath", async () => {
    const path = await castile.server.request("castile/xpathAt", placeIn(activeEditor()));
    await env.clipboard.writeText(path);
    window.setStatusBarMessage(
      `$(check) Copied ${withoutIcons(path.length > 90 ? `…${path.slice(-90)}` : path)}`,
      6000,
    );
    return path;
  });
  castile.command("castile.evaluateXPath", async (given?: unknown) => {
    const editor = activeEditor();
    const place = placeIn(editor);
    const evaluate = (expression: string): Promise<XPathMatches> =>
      castile.server.request("castile/evaluateXPath", { ...place, expression });
    if (typeof given === "string") return evaluate(given);
    lastExpression = await search(editor, evaluate, lastExpression, (await evaluate("")).prefixes);
    return undefined;
  });
}

function activeEditor(): TextEditor {
  if (!window.activeTextEditor) throw new Error("Open an XML document or a response first.");
  return window.activeTextEditor;
}

function placeIn({ document, selection: { active: position } }: TextEditor): XmlPlace {
  const part = partOf(document.uri);
  if (part?.part === "raw") throw new Error("XPath works on the response, and not on the raw exchange. Open that.");
  if (part) return { id: part.id, position };
  return languages.match(SERVED, document) > 0
    ? { uri: serverUri(document.uri), position }
    : { text: document.getText(), position };
}

/** Lists and marks the matches as the user types. Gives the expression that the box had when it closed. */
function search(
  editor: TextEditor,
  evaluate: (expression: string) => Promise<XPathMatches>,
  first: string,
  prefixes: readonly string[],
): Promise<string> {
  const box = window.createQuickPick<Row>();
  const marks = window.createTextEditorDecorationType({
    backgroundColor: new ThemeColor("editor.findMatchHighlightBackground"),
    outline: "1px dotted",
    outlineColor: new ThemeColor("editor.findMatchHighlightBorder"),
    overviewRulerColor: new ThemeColor("editorOverviewRuler.findMatchForeground"),
    overviewRulerLane: OverviewRulerLane.Center,
  });
  const known = prefixes.length > 0 ? `Prefixes: ${oneLine(prefixes.join(", "), 60)}; ` : "";
  Object.assign(box, {
    title: TITLE,
    value: first,
    buttons: [COPY],
    placeholder: `${known}//*:name finds a name in any namespace`,
  });
  let isOpen = true;

  /** One evaluation at a time, and then that of the latest text. */
  async function update(): Promise<void> {
    if (box.busy) return;
    box.busy = true;
    const { value } = box;
    const found = await evaluate(value).catch((error: Error) => ({ matches: [], count: 0, note: error.message }));
    box.busy = false;
    if (!isOpen) return;
    if (box.value !== value) return update();
    const { matches, count, note } = found;
    const rows = matches.map(rowOf);
    const shown = matches.length < count ? `, the first ${matches.length} shown` : "";
    box.title = value.trim()
      ? `${TITLE}: ${count.toLocaleString("en")} ${count === 1 ? "match" : "matches"}${shown}`
      : TITLE;
    box.items = [...(note ? [{ label: `$(info) ${withoutIcons(oneLine(note))}`, alwaysShow: true }] : []), ...rows];
    editor.setDecorations(
      marks,
      rows.flatMap(({ range }) => range ?? []),
    );
  }

  box.onDidChangeValue(() => void update());
  box.onDidChangeActive(
    ([row]) => row?.range && editor.revealRange(row.range, TextEditorRevealType.InCenterIfOutsideViewport),
  );
  box.onDidTriggerButton(() => void env.clipboard.writeText(box.value));
  box.onDidAccept(() => {
    const { range, value } = box.activeItems[0] ?? {};
    if (value === undefined) return;
    if (range) editor.selection = new Selection(range.end, range.start);
    else void env.clipboard.writeText(value).then(() => window.setStatusBarMessage("$(check) Copied the value", 4000));
    box.hide();
  });
  box.show();
  void update();
  return new Promise((resolve) =>
    box.onDidHide(() => {
      isOpen = false;
      resolve(box.value);
      marks.dispose();
      box.dispose();
    }),
  );
}

function rowOf({ value, path, range }: XPathMatch): Row {
  return {
    label: withoutIcons(oneLine(value, 60)) || "(empty)",
    // Its end tells matches apart.
    description: path && withoutIcons(path.length > 70 ? `…${path.slice(-70)}` : path),
    alwaysShow: true,
    range: range && new Range(range.start.line, range.start.character, range.end.line, range.end.character),
    value,
  };
}
