import { rm, writeFile } from "node:fs/promises";
import { build } from "esbuild";
import { thirdPartyNotices } from "./scripts/notices.mjs";

const common = {
  absWorkingDir: import.meta.dirname,
  bundle: true,
  platform: "node",
  target: "node20",
  loader: { ".xsd": "text" },
  metafile: true,
  logLevel: "warning",
};

await rm(new URL("dist", import.meta.url), { recursive: true, force: true });

// Split into chunks, so that a command loads only the code that it runs.
const server = build({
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

const extension = build({
  ...common,
  // The LSP library is most of the client's code, so it is not parsed until activation is over.
  entryPoints: ["client/src/extension.ts", "client/src/language-client.ts"],
  outdir: "dist",
  format: "cjs",
  external: ["vscode", "./language-client.js"],
  // VS Code provides its API to `require` only.
  supported: { "dynamic-import": false },
  // Less to parse at activation. Names stay, for readable stack traces.
  minifyWhitespace: true,
  minifySyntax: true,
});

const metafiles = (await Promise.all([server, extension])).map(({ metafile }) => metafile);
await writeFile(new URL("dist/THIRD-PARTY-NOTICES.txt", import.meta.url), thirdPartyNotices(metafiles));
