import js from "@eslint/js";
import { defineConfig } from "eslint/config";
import globals from "globals";
import typescript from "typescript-eslint";

/** The folders of server/src. Each may import only those before it. */
const layers = [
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
const pureLayers = layers.slice(0, layers.indexOf("compatibility") + 1);

function forbid(files, patterns) {
  return { files, rules: { "no-restricted-imports": ["error", { patterns }] } };
}

const layering = layers.slice(0, -1).map((layer, index) => {
  const later = {
    regex: `^(\\.\\./)+(${layers.slice(index + 1).join("|")})/`,
    message: `${layer}/ may import only the layers before it (docs/architecture.md).`,
  };
  const impure = {
    regex: "^(vscode|undici|(node:)?(fs|net|tls|https?|child_process)($|/))",
    message: `${layer}/ does no I/O and knows nothing of LSP.`,
  };
  return forbid([`server/src/${layer}/**`], pureLayers.includes(layer) ? [later, impure] : [later]);
});

export default defineConfig(
  { ignores: ["dist", "out", ".cache", ".vscode-test"] },
  js.configs.recommended,
  { languageOptions: { globals: globals.node } },
  { files: ["test/**/*.ts"], extends: [typescript.configs.recommended] },
  {
    files: ["client/src/**/*.ts", "server/src/**/*.ts"],
    extends: [typescript.configs.recommendedTypeChecked],
    languageOptions: { parserOptions: { projectService: true } },
    rules: {
      "@typescript-eslint/explicit-function-return-type": ["error", { allowExpressions: true }],
      "@typescript-eslint/no-non-null-assertion": "error",
      eqeqeq: "error",
    },
  },
  ...layering,
  forbid(["client/src/**"], [{ regex: "server/src/(?!protocol$)", message: "The client knows only protocol.ts." }]),
);
