import { readFileSync } from "node:fs";
import { SourceMap } from "node:module";
import { join } from "node:path";
import { expect, test } from "vitest";
import { projectRoot, castile, temporaryFolder } from "../support/cli";

/** Where a debugger would set a breakpoint for the line that has `words`. */
function placeOf(bundle: string, source: string, words: string) {
  const wanted = readFileSync(join(projectRoot, source), "utf8")
    .split("\n")
    .findIndex((line) => line.includes(words));
  const code = readFileSync(join(projectRoot, "dist", bundle), "utf8");
  const mapName = /# sourceMappingURL=(.*)/.exec(code)![1];
  const map = new SourceMap(JSON.parse(readFileSync(join(projectRoot, "dist", bundle, "..", mapName), "utf8")));
  for (const [lineNumber, line] of code.split("\n").entries()) {
    for (
      let columnNumber = line.indexOf(words);
      columnNumber >= 0;
      columnNumber = line.indexOf(words, columnNumber + 1)
    ) {
      const entry = map.findEntry(lineNumber, columnNumber) as { originalSource: string; originalLine: number };
      if (entry.originalSource.endsWith(source) && entry.originalLine === wanted) return { lineNumber, columnNumber };
    }
  }
  return undefined;
}

test("a breakpoint that is set through the source map stops the server, with or without cached bytecode", async () => {
  const place = placeOf("server/check.js", "server/src/workspace/check-contract.ts", "checkLinks(contract)");
  const cwd = temporaryFolder({
    "debugger.cjs": `const session = new (require("node:inspector").Session)();
      session.connect();
      session.on("Debugger.paused", ({ params }) => console.error("Stopped in " + params.callFrames[0].functionName));
      session.post("Debugger.enable");
      session.post("Debugger.setBreakpointByUrl", { urlRegex: "check.js$", ...${JSON.stringify(place)} });`,
  });
  const env = { NODE_OPTIONS: "--require ./debugger.cjs" };
  for (let run = 0; run < 2; run++) {
    const { stderr } = await castile(["check", join(projectRoot, "examples/orders/orders.wsdl")], { cwd, env });
    expect(stderr).toContain("Stopped in checkSteps");
  }
});

test("the client's source has places in its bundle too", () => {
  expect(placeOf("extension.js", "client/src/commands/example.ts", '"castile.openExample"')).toBeDefined();
});
