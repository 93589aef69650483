import { commands, workspace } from "vscode";
import type { Location, Position } from "vscode-languageclient";
import type { Castile } from "./castile";
import { editorUri, READ_ONLY_SCHEMES } from "./uris";

/** What the server's definitions and reference lenses lead to. */
export function navigation(castile: Castile): void {
  for (const scheme of READ_ONLY_SCHEMES) {
    castile.keep(
      workspace.registerTextDocumentContentProvider(scheme, {
        provideTextDocumentContent: (uri) => castile.server.request("castile/readOnlyText", { uri: uri.toString() }),
      }),
    );
  }
  castile.command("castile.showReferences", async (uri: string, position: Position, locations: Location[]) => {
    const convert = (await castile.server.client).protocol2CodeConverter;
    const places = locations.map((location) => convert.asLocation(location));
    await commands.executeCommand("editor.action.showReferences", editorUri(uri), convert.asPosition(position), places);
  });
}
