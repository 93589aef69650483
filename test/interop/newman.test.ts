import { join } from "node:path";
import { expect, test } from "vitest";
import { ANSWER, SCRIPTS, scriptedCollection } from "../importers/postman-collection";
import { imported } from "../importers/soapui-project";
import { answering } from "../requests/sending";
import { castile, projectRoot, run } from "../support/cli";

test("newman and the imported collection send the same, and come to the same verdicts", async () => {
  const { url, seen } = await answering(ANSWER, 200, { "X-Id": "7" });
  const { home, out } = await imported(scriptedCollection(url).replaceAll('{"raw":"{{base}}/sum"}', '"{{base}}/sum"'));
  const script = `require(${JSON.stringify(join(projectRoot, "node_modules/newman"))}).run({ collection: "./project" }, (error, { run }) =>
    console.log(JSON.stringify(run.executions.map(({ assertions = [], testScript = [] }) => ![...assertions, ...testScript].some((one) => one.error)))))`;
  const env = { ALICE_PASSWORD: "wonder-1", NO_PROXY: "127.0.0.1" };
  const theirs = JSON.parse((await run(process.execPath, ["-e", script], { cwd: home, env })).stdout);
  const sent = () => seen.splice(0).map(({ url, body, headers }) => [url, body, headers.authorization]);
  const theirRequests = sent();

  const { stdout } = await castile(["test", "."], { cwd: out, env });
  expect(stdout.match(/^ {2}\w+/gm)!.map((mark) => mark === "  ok")).toEqual(theirs);
  expect(theirs).toEqual([...SCRIPTS.map(([, passes]) => passes), true]);
  expect(sent()).toEqual(theirRequests);
});
