import axe from "axe-core";
import type { Workbench } from "./workbench";

/** What axe-core finds serious or critical in the visible webview. */
export async function seriousFaults(vscode: Workbench) {
  const page = vscode.webview().locator("html");
  const frame = await (await page.elementHandle()).ownerFrame();
  // Through the debugger, since the page's policy lets no other script in.
  await frame.evaluate(axe.source);
  const { violations, passes } = await frame.evaluate<axe.AxeResults>("axe.run(document, { preload: false })");
  if (passes.length === 0) throw new Error("axe-core has checked nothing.");
  return violations
    .filter(({ impact }) => impact === "serious" || impact === "critical")
    .flatMap(({ id, nodes }) =>
      nodes.map(({ html, failureSummary }) => `${id}: ${html.slice(0, 200)} ${failureSummary}`),
    );
}

/** The lowest ratio (WCAG 1.4.3) between the colours of the response's notes and their background. */
export function contrastOfNotes(vscode: Workbench) {
  return vscode.response.evaluate((editor) => {
    const luminance = (colour: string) => {
      const [r, g, b] = colour.match(/[\d.]+/g).map((value) => ((Number(value) / 255 + 0.055) / 1.055) ** 2.4);
      return 0.2126 * r + 0.7152 * g + 0.0722 * b + 0.05;
    };
    const paper = luminance(getComputedStyle(editor).backgroundColor);
    const notes = [...editor.querySelectorAll(".view-line > span > span")].filter((span) =>
      span.textContent.startsWith("#"),
    );
    const ratios = notes.map((note) => luminance(getComputedStyle(note).color) / paper);
    return notes.length === 0 ? 0 : Math.min(...ratios.map((ratio) => Math.max(ratio, 1 / ratio)));
  });
}
