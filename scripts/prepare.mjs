// npm runs this after `npm ci`, before `npm pack`, and when it installs the package from a git URL.
import { existsSync, lstatSync, mkdirSync, realpathSync, unlinkSync } from "node:fs";
import { basename, join } from "node:path";
import { isWindows } from "./machine.mjs";
import { build, main, manifest, root } from "./project.mjs";

await main(() => {
  build();
  dropLinkToTemporaryClone();
});

/**
 * For `npm install --global git+…`, npm runs a nested install in a temporary clone. That one inherits `--global`, so it
 * links the clone into the global folder. npm would then unpack the package through the link, and delete the clone.
 */
function dropLinkToTemporaryClone() {
  const { npm_config_global_prefix: prefix, _PACOTE_NO_PREPARE_: inNestedInstall } = process.env;
  if (!prefix || inNestedInstall || !basename(root).startsWith("git-clone")) return;
  const target = join(prefix, isWindows ? "" : "lib", "node_modules", manifest.name);
  if (!existsSync(target) || !lstatSync(target).isSymbolicLink() || realpathSync(target) !== realpathSync(root)) return;
  unlinkSync(target);
  mkdirSync(target);
}
