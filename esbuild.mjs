import { readFile, rm, writeFile } from "node:fs/promises";
import { basename, join } from "node:path";
import { build } from "esbuild";
import { fontoxpathOrder } from "./scripts/fontoxpath-order.mjs";
import { thirdPartyNotices } from "./scripts/notices.mjs";

const SERVER = join(import.meta.dirname, "dist/server");
/** The bundles of the engine: the whole of it, and `check` alone. */
const ENGINES = ["engine", "check"];

const common = {
  absWorkingDir: import.meta.dirname,
  bundle: true,
  platform: "node",
  target: "node20",
  metafile: true,
  // For breakpoints in a clone. The package leaves them out.
  sourcemap: true,
  sourcesContent: false,
  logLevel: "warning",
};

await rm(new URL("dist", import.meta.url), { recursive: true, force: true });

/** Large, and needed by few commands. Each is a file of its own, which the others need not even read. */
const LIBRARIES = ["fontoxpath", "iconv-lite", "jks-js", "node-forge", "tough-cookie"];
const apart = {
  name: "libraries apart",
  setup: (bundler) =>
    bundler.onResolve({ filter: new RegExp(`^(${LIBRARIES.join("|")})$`) }, ({ path, kind }) =>
      kind === "entry-point" ? undefined : { path: `./${path}.js`, external: true },
    ),
};
/** Most contracts use none of the built-in vocabularies, so their texts are a file of their own too. */
const vocabularies = {};
const vocabulariesApart = {
  name: "vocabularies apart",
  setup: (bundler) =>
    bundler.onLoad({ filter: /\.xsd$/ }, async ({ path }) => {
      vocabularies[basename(path)] = await readFile(path, "utf8");
      return { contents: `export default () => require("./vocabularies.json")[${JSON.stringify(basename(path))}];` };
    }),
};
/** Loading the other commands, without running them, would be a twentieth of a check. */
const checkAlone = {
  name: "check alone",
  setup: (bundler) =>
    bundler.onResolve({ filter: /^\.\/commands\// }, ({ importer, path }) =>
      basename(importer) === "command-table.ts" && path !== "./commands/check" ? { external: true } : undefined,
    ),
};
const server = { ...common, format: "cjs", plugins: [apart], minifyWhitespace: true, lineLimit: 160 };

const libraries = build({
  ...server,
  sourcemap: false,
  plugins: [apart, fontoxpathOrder],
  entryPoints: Object.fromEntries(LIBRARIES.map((name) => [name, name])),
  outdir: "dist/server",
});
// One function, which launch.ts calls. What is imported dynamically is not run until it is needed.
const engines = ENGINES.map((name) =>
  build({
    ...server,
    entryPoints: ["server/src/cli/main.ts"],
    outfile: join(SERVER, `${name}.js`),
    plugins: [apart, vocabulariesApart, ...(name === "check" ? [checkAlone] : [])],
    external: ["./vocabularies.json"],
    supported: { "dynamic-import": false },
    banner: { js: '(function (require) { "use strict";' },
    footer: { js: "})" },
  }),
);
const launcher = build({ ...common, entryPoints: ["server/src/cli/launch.ts"], outfile: "dist/server/castile.cjs" });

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

const diagram = build({
  ...common,
  entryPoints: ["client/src/pages/diagram/main.ts", "client/src/pages/diagram/page.css"],
  outdir: "dist/diagram",
  platform: "browser",
  sourcemap: false,
  target: "es2022",
  minify: true,
});

const metafiles = (await Promise.all([libraries, ...engines, launcher, extension, diagram])).map(
  ({ metafile }) => metafile,
);
await writeFile(new URL("dist/THIRD-PARTY-NOTICES.txt", import.meta.url), thirdPartyNotices(metafiles));

await writeFile(join(SERVER, "vocabularies.json"), JSON.stringify(vocabularies, Object.keys(vocabularies).sort()));

// ASCII is read many times faster than UTF-8. esbuild escapes strings, but not regular expressions.
const escape = (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, "0")}`;
for (const name of ENGINES) {
  const path = join(SERVER, `${name}.js`);
  await writeFile(path, (await readFile(path, "utf8")).replace(/[\x80-\uffff]/g, escape));
}
