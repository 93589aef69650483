import { defineConfig } from "vitest/config";

const MINUTE = 60_000;
const peers = "test/peers/broker.ts";

function slowSuite(name, settings) {
  const limits = { testTimeout: 10 * MINUTE, hookTimeout: 5 * MINUTE };
  return { extends: true, test: { name, include: [`test/${name}/**/*.test.ts`], ...limits, ...settings } };
}

/** The built-in vocabularies are imported as text, as in esbuild.mjs. */
const schemasAsText = {
  name: "schemas-as-text",
  transform: (text, id) =>
    id.endsWith(".xsd") ? { code: `export default ${JSON.stringify(text)};`, map: null } : null,
};

export default defineConfig({
  plugins: [schemasAsText],
  test: {
    globalSetup: "test/support/build.ts",
    setupFiles: "test/support/seed.ts",
    // Loading the engine once per worker, not once per file, is most of the suite's speed.
    isolate: false,
    projects: [
      {
        extends: true,
        test: {
          name: "unit",
          include: ["test/**/*.test.ts"],
          exclude: ["test/{corpus,interop,editor}/**"],
          testTimeout: MINUTE,
          hookTimeout: MINUTE,
        },
      },
      slowSuite("corpus", { globalSetup: peers }),
      slowSuite("interop", { globalSetup: peers }),
    ],
  },
});
