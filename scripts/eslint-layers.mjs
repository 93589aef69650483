// ESLint rules that hold the source to docs/architecture.md. Both see `import`, `export … from` and `import()`.
import { existsSync, readFileSync } from "node:fs";
import { dirname, join, relative, sep } from "node:path";
import { root } from "./project.mjs";

/** The folders of server/src. Each may import only those before it. */
export const LAYERS = [
  "protocol",
  "base",
  "xml",
  "symbols",
  "xsd",
  "xpath",
  "wsdl",
  "soap",
  "compatibility",
  "codecs",
  "keys",
  "http",
  "security",
  "workspace",
  "requests",
  "importers",
  "mock",
  "features",
  "workbench",
  "lsp",
  "cli",
];
const PURE = LAYERS.slice(LAYERS.indexOf("base"), LAYERS.indexOf("compatibility") + 1);
const IMPURE = /^(vscode|undici|(node:)?(fs|net|tls|https?|child_process)($|\/))/;
const CIRCLE_EXCUSED = /\/\/ eslint-disable-next-line castile\/no-circles -- .*\n[^;]*;/g;

function onImports(report) {
  const visit = (node) => {
    const source = node.source ?? node.argument?.literal;
    if (typeof source?.value === "string") report(source.value, node);
  };
  const types = ["ImportDeclaration", "ExportNamedDeclaration", "ExportAllDeclaration", "ImportExpression"];
  return Object.fromEntries([...types, "TSImportType"].map((type) => [type, visit]));
}

function layerOf(path) {
  const [first, second, layer] = relative(root, path).split(sep);
  if (first === "client") return "client";
  return first === "server" && second === "src" ? layer : undefined;
}

function whyForbidden(file, specifier) {
  const own = layerOf(file);
  if (own !== "client" && !LAYERS.includes(own)) return `${own} is not a layer. Add it to scripts/eslint-layers.mjs.`;
  if (!specifier.startsWith(".")) {
    return PURE.includes(own) && IMPURE.test(specifier) ? `${own}/ does no I/O and knows nothing of LSP.` : undefined;
  }
  const other = layerOf(join(dirname(file), specifier));
  if (other === undefined || other === own) return undefined;
  if (own === "client") return other === "protocol" ? undefined : "The client knows only protocol/.";
  if (other === "protocol" && PURE.includes(own)) return `${own}/ knows nothing of LSP.`;
  const isBefore = other !== "client" && LAYERS.indexOf(other) < LAYERS.indexOf(own);
  return isBefore ? undefined : `${own}/ may import only the layers before it (docs/architecture.md).`;
}

function resolved(file, specifier) {
  const path = join(dirname(file), specifier);
  return specifier.startsWith(".") ? [`${path}.ts`, join(path, "index.ts")].find(existsSync) : undefined;
}

const imports = new Map();

function importsOf(file) {
  if (!imports.has(file)) {
    const found = readFileSync(file, "utf8")
      .replace(CIRCLE_EXCUSED, "")
      .matchAll(/(?:from |import ?\(?)"(\.[^"]*)"/g);
    imports.set(
      file,
      [...found].flatMap(([, specifier]) => resolved(file, specifier) ?? []),
    );
  }
  return imports.get(file);
}

/** The shortest chain of imports from one file to another. */
function chain(from, to) {
  const chains = new Map([[from, [from]]]);
  for (const [file, way] of chains) {
    if (file === to) return way;
    for (const next of importsOf(file)) if (!chains.has(next)) chains.set(next, [...way, next]);
  }
  return undefined;
}

export const rules = {
  layers: {
    create: (context) =>
      onImports((specifier, node) => {
        const message = whyForbidden(context.filename, specifier);
        if (message) context.report({ node, message });
      }),
  },
  "no-circles": {
    create(context) {
      // In an editor, this process outlives changes to the file.
      imports.delete(context.filename);
      return onImports((specifier, node) => {
        const other = resolved(context.filename, specifier);
        const way = other && chain(other, context.filename)?.map((file) => relative(dirname(context.filename), file));
        if (way)
          context.report({ node, message: `This closes a circle: ${way.join(" → ")}. Move out what they share.` });
      });
    },
  },
};
