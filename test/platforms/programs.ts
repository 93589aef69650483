// What test/platforms/install has installed.
import { existsSync } from "node:fs";
import { join } from "node:path";
import { cacheFolder } from "../../scripts/machine.mjs";
import { available } from "../support/requirements";

export const home = cacheFolder("platforms");
export const hasPlatforms = available(existsSync(join(home, "wine.done")), "what test/platforms/install installs");

export function program(folder: string, name: string) {
  return join(home, folder, "bin", name);
}
