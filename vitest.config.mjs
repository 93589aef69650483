import { availableParallelism } from "node:os";
import { join } from "node:path";
import { defineConfig } from "vitest/config";

const MINUTE = 60_000;
const BORINGSSL = join(import.meta.dirname, "test/support/boringssl.cjs");

/** The built-in vocabularies are imported as functions that give their text, as in esbuild.mjs. */
const schemasAsText = {
  name: "schemas-as-text",
  transform: (text, id) =>
    id.endsWith(".xsd") ? { code: `export default () => ${JSON.stringify(text)};`, map: null } : null,
};

function suite(name, minutes, settings) {
  const timeouts = { testTimeout: minutes * MINUTE, hookTimeout: minutes * MINUTE };
  // Loading the engine once per worker, not once per file, is most of the suites' speed.
  const test = { name, isolate: false, setupFiles: "test/support/seed.ts", ...timeouts, ...settings };
  return { plugins: [schemasAsText], test: { ...test, experimental: { fsModuleCache: true } } };
}

function suiteWithPeers(name, settings) {
  return suite(name, 10, { include: [`test/${name}/**/*.test.ts`], globalSetup: "test/peers/broker.ts", ...settings });
}

export default defineConfig({
  test: {
    globalSetup: "test/support/build.ts",
    ...(process.env.CI === "true" && { reporters: ["default", "./test/support/skips.ts"] }),
    // The default leaves one core idle, which on two is half of them.
    maxWorkers: availableParallelism(),
    projects: [
      suite("unit", 1, {
        include: ["test/**/*.test.ts"],
        exclude: ["test/{corpus,interop,editor,platforms,limits}/**"],
      }),
      suite("limits", 4, { include: ["test/limits/*.test.ts"] }),
      suiteWithPeers("corpus"),
      suiteWithPeers("interop"),
      suiteWithPeers("editor", { fileParallelism: false, expect: { poll: { timeout: 2 * MINUTE } } }),
      // Before version 11, `npm pack` builds even when told not to, which must not pull the bundle from under a test.
      suite("platforms", 5, { include: ["test/platforms/*.test.ts"], fileParallelism: false }),
      suite("boringssl", 1, {
        include: ["test/{http,cli}/*tls*.test.ts"],
        // For the workers, and for the commands that they start.
        env: { NODE_OPTIONS: `--require=${JSON.stringify(BORINGSSL)}` },
      }),
      suite("screenshots", 10, { include: ["test/editor/screenshots.ts"], expect: { poll: { timeout: 2 * MINUTE } } }),
    ],
  },
});
