import { readFileSync } from "node:fs";
import { basename, join } from "node:path";
import type { Locator, Page } from "playwright-core";
import { expect } from "vitest";
import { projectRoot } from "../support/cli";

type Text = string | RegExp;

const themes = {
  light: ["Light Modern", "vs"],
  dark: ["Dark Modern", "vs-dark"],
  contrast: ["Dark High Contrast", "hc-black"],
};

/** Drives VS Code as a user does. Each step waits for what it needs; the locators are for `waitFor` and `click`. */
export class Workbench {
  constructor(
    readonly page: Page,
    readonly folder: string,
    readonly processGroup: number,
  ) {}

  get editor() {
    return this.page.locator(".editor-group-container.active .editor-instance > .monaco-editor");
  }

  /** The response beside the request, which leaves the focus where it was. */
  get response() {
    return this.page.locator('.editor-instance > .monaco-editor[data-uri^="castile-response:"]');
  }

  get quickInput() {
    return this.page.locator(".quick-input-box input");
  }

  tab(title: Text) {
    return this.page.locator(".tab.active", { hasText: title });
  }

  squiggles(severity: "error" | "warning" | "info" = "error") {
    return this.editor.locator(`.squiggly-${severity}`);
  }

  suggestion(label: Text) {
    return this.page.locator(".suggest-widget.visible .monaco-list-row", { hasText: label }).first();
  }

  codeLens(title: Text, editor = this.editor) {
    return editor.locator(".codelens-decoration a:visible", { hasText: title }).first();
  }

  /** A view of the side bar. */
  view(title: string) {
    return this.page.locator(".sidebar .pane", { has: this.page.locator(".pane-header .title", { hasText: title }) });
  }

  item(view: string, label: Text) {
    return this.view(view).locator(".monaco-list-row", { hasText: label }).first();
  }

  /** Clicks one of the buttons that an item shows under the pointer. */
  async inlineAction(view: string, label: Text, action: string) {
    const item = this.item(view, label);
    const button = item.getByRole("button", { name: action });
    // The view may redraw, and drop its buttons. Only the hover is repeated: a click that times out may have counted.
    await expect
      .poll(async () => {
        await this.view(view).locator(".monaco-progress-container.active").waitFor({ state: "detached" });
        await item.hover();
        return button.isVisible();
      })
      .toBe(true);
    await button.click();
  }

  showCastile() {
    return this.page.locator(".activitybar").getByRole("tab", { name: "Castile" }).click();
  }

  notification(message: Text) {
    return this.page.locator(".notification-toast", { hasText: message }).first();
  }

  statusItem(text: Text) {
    return this.page.locator(".statusbar-item", { hasText: text }).first();
  }

  /** The document inside the visible webview. */
  webview() {
    return this.page.locator("iframe.webview.ready:visible").contentFrame().frameLocator("#active-frame");
  }

  type(text: string) {
    return this.page.keyboard.type(text);
  }

  async press(...keys: string[]) {
    for (const key of keys) await this.page.keyboard.press(key);
  }

  /** Chooses from the open quick pick. */
  async pick(label: string, filter = label) {
    await this.quickInput.fill(filter);
    await this.page.locator(".quick-input-list .monaco-list-row:visible", { hasText: label }).first().click();
  }

  /** Chooses from the open quick pick, with the arrow keys. */
  async choose(label: Text) {
    await this.moveTo(this.page.locator(".quick-input-list .monaco-list-row:visible", { hasText: label }).first());
    await this.press("Enter");
  }

  /** Opens the code actions at the cursor, and takes one. */
  async takeAction(title: Text, picture?: string) {
    const row = this.page.locator(".action-widget .monaco-list-row", { hasText: title }).first();
    // VS Code drops the question when it asks for itself, as it does after the cursor has moved.
    await expect
      .poll(async () => {
        if (!(await row.isVisible())) await this.press("Escape", "Control+.");
        return row.waitFor({ timeout: 3000 }).then(() => true);
      })
      .toBe(true);
    await this.moveTo(row);
    if (picture) await this.screenshot(picture);
    await this.press("Enter");
  }

  /** Goes to an item of a view, by keyboard. */
  async focusItem(view: string, label: Text) {
    await this.runCommand(`Castile: Focus on ${view} View`);
    await this.view(view).locator(".monaco-list:focus").waitFor();
    await this.moveTo(this.item(view, label));
  }

  /** Takes an entry of an item's menu, by keyboard. */
  async menuAction(view: string, label: Text, action: string) {
    await this.focusItem(view, label);
    await this.press("Shift+F10");
    await this.moveTo(this.page.locator(".monaco-menu .action-item", { hasText: action }).first());
    await this.press("Enter");
  }

  private async moveTo(row: Locator) {
    await row.waitFor();
    const nextKey = () =>
      row.evaluate((wanted) => {
        const focused = wanted.parentElement.querySelector<HTMLElement>(":scope > .focused");
        if (focused === wanted) return undefined;
        return Number(focused?.dataset.index) > Number(wanted.dataset.index) ? "ArrowUp" : "ArrowDown";
      });
    await expect.poll(() => nextKey().then((key) => !key || this.press(key))).toBe(true);
  }

  /** Waits until the open input box or quick pick has this title, prompt or item. */
  asks(text: Text) {
    return this.page.locator(".quick-input-widget:visible", { hasText: text }).waitFor();
  }

  /** Asks for suggestions, and waits to be told that there are none. */
  async expectNoSuggestions() {
    await this.press("Control+Space");
    await this.page.locator(".suggest-widget.visible", { hasText: "No suggestions" }).waitFor();
  }

  /** Puts the cursor at the `$0` of `marked`, a piece of a line on the screen. */
  async placeOnScreen(marked: string, editor = this.editor) {
    const text = marked.replace("$0", "");
    await expect.poll(() => this.visibleText(editor)).toContain(text);
    await this.press("ControlOrMeta+F");
    await editor.locator(".find-widget.visible textarea:focus").waitFor();
    await this.page.keyboard.insertText(text);
    await editor.locator(".find-widget .matchesCount", { hasText: / of 1$/ }).waitFor();
    await this.press("Enter");
    // Plain Escape would go to a notification first.
    await this.press("Shift+Escape");
    await editor.locator(".find-widget.visible").waitFor({ state: "detached" });
    await this.press("ArrowLeft", ...Array<string>(marked.indexOf("$0")).fill("ArrowRight"));
  }

  /** Each row's accessible name must hold the text that the row shows. */
  async expectAccessibleRows(view: string) {
    const rows = await this.view(view)
      .locator(".monaco-list-row")
      .evaluateAll((all) =>
        all.map((row) => ({
          name: row.getAttribute("aria-label"),
          shown: [...row.querySelectorAll(".label-name, .label-description")].map(({ textContent }) => textContent),
        })),
      );
    expect(rows.length).toBeGreaterThan(0);
    expect(rows.filter(({ name, shown }) => !name?.includes(shown.join(" ").trim()))).toEqual([]);
  }

  /** Answers the open input box. */
  async answer(text: string) {
    await this.quickInput.fill(text);
    await this.press("Enter");
  }

  runCommand(title: string) {
    return this.pickFromPalette(title, `>${title}`);
  }

  /** Starts over when something else takes the focus, which closes the palette. */
  private async pickFromPalette(label: string, filter: string) {
    const row = this.page.locator(".quick-input-list .monaco-list-row:visible", { hasText: label }).first();
    await expect
      .poll(async () => {
        await this.press("F1");
        await this.quickInput.fill(filter, { timeout: 10_000 });
        await row.waitFor({ timeout: 20_000 });
        return true;
      })
      .toBe(true);
    await this.choose(label);
  }

  async openFile(path: string) {
    await this.pickFromPalette(basename(path), join(this.folder, path));
    await this.editor.and(this.page.locator(`.focused[data-uri$="/${encodeURIComponent(basename(path))}"]`)).waitFor();
  }

  async goTo(line: number, column = 1) {
    await this.press("F1");
    await this.answer(`:${line}:${column}`);
    await expect.poll(() => this.cursor()).toEqual({ line, column });
  }

  /** Puts the cursor at the `$0` of `marked`, a piece of the open file `path` as it is saved. Returns the line. */
  async placeCursor(path: string, marked: string) {
    const text = readFileSync(join(this.folder, path), "utf8");
    const start = text.indexOf(marked.replace("$0", ""));
    if (start < 0) throw new Error(`${path} does not contain ${marked}`);
    const before = text.slice(0, start + marked.indexOf("$0")).split("\n");
    await this.goTo(before.length, before.at(-1).length + 1);
    return before.length;
  }

  async cursor() {
    const [, line, column] = /Ln (\d+), Col (\d+)/.exec(await this.statusItem(/Ln \d+, Col/).innerText());
    return { line: Number(line), column: Number(column) };
  }

  /** The lines that are on the screen, in order. */
  visibleText(editor = this.editor) {
    return editor.locator(".view-line").evaluateAll((lines) =>
      lines
        .sort((a, b) => a.offsetTop - b.offsetTop)
        .map((line) => line.textContent.replaceAll("\u00a0", " "))
        .join("\n"),
    );
  }

  /** Shows the hover at the cursor, once it has this text, and returns all its text. */
  async hover(text: Text) {
    const hover = this.page.locator(".monaco-hover:visible", { hasText: text }).first();
    // VS Code does not ask again by itself if the server was not ready.
    await expect
      .poll(async () => {
        await this.runCommand("Show or Focus Hover");
        return hover.waitFor({ timeout: 3000 }).then(() => true);
      })
      .toBe(true);
    return hover.innerText();
  }

  async setTheme(theme: keyof typeof themes) {
    const [label, className] = themes[theme];
    await this.runCommand("Preferences: Color Theme");
    await this.page.getByPlaceholder(/Select Color Theme/).waitFor();
    await this.pick(label);
    await this.page.locator(`.monaco-workbench.${className}`).waitFor();
  }

  /** In the light theme and in the dark one. The theme that was not set stays. */
  async screenshots(name: string) {
    const isDark = await this.page.locator(".monaco-workbench.vs-dark").isVisible();
    const [current, other] = isDark ? (["dark", "light"] as const) : (["light", "dark"] as const);
    await this.page.mouse.move(0, 0);
    await this.screenshot(`${name}-${current}`);
    await this.setTheme(other);
    await this.page.mouse.move(0, 0);
    await this.screenshot(`${name}-${other}`);
  }

  async screenshot(name: string) {
    await this.page.screenshot({ path: join(projectRoot, "out/screenshots", `${name}.png`), animations: "disabled" });
  }
}
