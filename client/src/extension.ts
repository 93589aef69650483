import type { ExtensionContext } from "vscode";
import { Castile, type Feature } from "./castile";
import { serverCommands } from "./commands/server";

const FEATURES: readonly Feature[] = [
  // One line a feature.
  serverCommands,
];

let castile: Castile | undefined;

export function activate(context: ExtensionContext): void {
  castile = new Castile(context);
  for (const feature of FEATURES) feature(castile);
}

export async function deactivate(): Promise<void> {
  await castile?.server.stop();
}
