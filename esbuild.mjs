import { rm } from "node:fs/promises";
import { build } from "esbuild";

const common = {
  absWorkingDir: import.meta.dirname,
  bundle: true,
  platform: "node",
  target: "node20",
  loader: { ".xsd": "text" },
  logLevel: "warning",
};

await rm(new URL("dist", import.meta.url), { recursive: true, force: true });

// Split into chunks, so that a command loads only the code that it runs.
await build({
  ...common,
  entryPoints: { castile: "server/src/cli/main.ts" },
  outdir: "dist/server",
  outExtension: { ".js": ".mjs" },
  format: "esm",
  splitting: true,
  // The bundled CommonJS libraries call `require` for Node's own modules.
  banner: {
    js: 'import { createRequire as requireFrom } from "node:module"; const require = requireFrom(import.meta.url);',
  },
});
