import { Range, type TextEditor, type TextEditorDecorationType, ThemeColor, window } from "vscode";
import type { Castile } from "../castile";
import { durationText } from "../plain-text";
import { partOf } from "./response-documents";
import { STAGES } from "./verdict";

const WIDTH_PX = 120;

/** Draws the stages of an exchange, to scale, after the first line of its response. */
export function timingBar(castile: Castile): void {
  let type: TextEditorDecorationType | undefined;

  async function draw(editor: TextEditor): Promise<void> {
    const part = partOf(editor.document.uri);
    const entry = part?.part === "response" && (await castile.server.request("castile/historyEntry", part));
    if (!entry || !entry.status) return;
    const stages = STAGES.map((stage) => ({ ...stage, ms: entry.timings[stage.stage] })).filter(({ ms }) => ms > 0);
    const total = stages.reduce((sum, { ms }) => sum + ms, 0);
    // One gradient, because VS Code orders several decorations at one place as it likes.
    let end = 0;
    const stops = stages.map(({ colour, ms }) => {
      const start = end;
      end += (100 * ms) / total;
      return `var(--vscode-${colour.replace(".", "-")}) ${start.toFixed(1)}% ${end.toFixed(1)}%`;
    });
    const after = {
      contentText: "\u00a0",
      width: `${WIDTH_PX}px`,
      height: "6px",
      margin: "0 0 0 1.5em",
      backgroundColor: new ThemeColor("charts.lines"),
      textDecoration: `none; vertical-align: middle; border-radius: 3px; background-image: linear-gradient(to right, ${stops.join(", ")})`,
    };
    const hoverMessage = stages.map(({ label, ms }) => `${label} ${durationText(ms)}`).join(" · ");
    if (!type) castile.keep((type = window.createTextEditorDecorationType({})));
    const { range } = editor.document.lineAt(0);
    editor.setDecorations(type, [{ range: new Range(range.end, range.end), hoverMessage, renderOptions: { after } }]);
  }

  const drawAll = (editors: readonly TextEditor[]): void => {
    for (const editor of editors) draw(editor).catch((error: unknown) => castile.log.warn(String(error)));
  };
  drawAll(window.visibleTextEditors);
  castile.keep(window.onDidChangeVisibleTextEditors(drawAll));
}
