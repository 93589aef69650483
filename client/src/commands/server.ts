import type { Castile } from "../castile";

export function serverCommands(castile: Castile): void {
  castile.command("castile.showLog", () => castile.log.show());
  castile.command("castile.restartServer", () => castile.server.restart());
}
