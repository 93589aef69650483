import { env, Uri, window } from "vscode";
import type { Castile } from "../castile";
import { answered } from "../messages";
import { oneLine, withoutIcons } from "../plain-text";
import { nameOf } from "../uris";

export function captureCommands(castile: Castile): void {
  const clear = async (): Promise<void> => {
    await castile.server.request("castile/clearCaptures", {});
    window.setStatusBarMessage("$(check) Cleared captures, cookies and tokens", 4000);
  };
  castile.command("castile.clearCaptures", clear);
  castile.command("castile.showCaptures", async () => {
    const captures = await castile.server.request("castile/captures", {});
    const items = captures.map(({ name, value, environment = "No Environment", uri }) => ({
      label: withoutIcons(name),
      description: withoutIcons(oneLine(value, 80)),
      detail: withoutIcons(`${environment} · ${nameOf(Uri.parse(uri))}`),
      value,
    }));
    const placeHolder = items.length > 0 ? "Select a captured value to copy it" : "Nothing has been captured";
    const all = [...items, { label: "$(clear-all) Clear captures, cookies and tokens", value: undefined }];
    const { value } = await answered(window.showQuickPick(all, { placeHolder, matchOnDetail: true }));
    await (value === undefined ? clear() : env.clipboard.writeText(value));
  });
}
