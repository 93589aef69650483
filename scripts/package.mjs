import { join } from "node:path";
import { build, main, manifest, root } from "./project.mjs";
import { writeVsix } from "./vsix.mjs";

await main(() => {
  build();
  writeVsix(join(root, `${manifest.name}-${manifest.version}.vsix`));
});
