import { expect, test } from "vitest";
import { serve } from "../http/servers";
import { castile } from "../support/cli";
import * as soapui from "./soapui-project";

const { fields, imported, message, project, properties, requestStep, step, suite, testCase } = soapui;

/** What an import's requests send in <a>. `make` gives the project for an address. */
async function sentBy(make: (url: string) => string, folder: string) {
  const sent: string[] = [];
  const { url } = await serve(({ body }, response) => {
    sent.push(/<a>(.*)<\/a>/.exec(body)?.[1]);
    response.writeHead(200, { "Content-Type": "text/xml" }).end(message("<b/>").replace("\\r", ""));
  });
  expect(url).toMatch(/^http:\/\/127\.0\.0\.1:\d+/);
  await castile(["test", folder], { cwd: (await imported(make(url))).out, env: { NO_PROXY: "127.0.0.1" } });
  return sent;
}

const groovy = (script: string) => step("groovy", "Script", fields({ script }));
const item = (url: string, raw: string, listen = "test", exec = "") => ({
  request: { method: "POST", url, body: { mode: "raw", raw: message(raw).replace("\\r", "") } },
  event: [{ listen, script: { exec } }],
});

test.each([
  ["#Project", (values: string, steps: string) => project(values + suite(testCase("Case", steps)))],
  ["#TestCase", (values: string, steps: string) => project(suite(testCase("Case", steps + values)))],
])("a property of %s that uses another follows it when that is set", async (owner, make) => {
  const use = requestStep("Use", message(`<a>\${${owner}#ref}</a>`));
  const holder = owner === "#Project" ? "testRunner.testCase.testSuite.project" : "testRunner.testCase";
  const text = make(
    properties({ id: "1", ref: `R-\${${owner}#id}` }),
    use + groovy(`${holder}.setPropertyValue("id", "2")`) + use,
  );
  expect(await sentBy((url) => text.replaceAll(soapui.ADDRESS, url), "tests")).toEqual(["R-1", "R-2"]);
});

test("what a Postman script sets holds from then on, also in later folders", async () => {
  const set = (value: string) => `pm.collectionVariables.set("k", "${value}")`;
  const use = (url: string, listen?: string, exec?: string) => item(url, "<a>{{k}}</a>", listen, exec);
  const collection = (url: string) => ({
    variable: [{ key: "k", value: "first" }],
    item: [
      { name: "A", item: [use(url, "test", set("second")), use(url), use(url, "prerequest", set("third"))] },
      { name: "B", item: [use(url)] },
    ],
  });
  expect(await sentBy((url) => JSON.stringify(collection(url)), "requests")).toEqual([
    "first",
    "second",
    "third",
    "third",
  ]);
});

test("a variable that stands where a password does is a secret, whatever its name; a flag is none", async () => {
  const body = "<Password>${#Project#x}</Password><pwd>${#TestCase#y}</pwd><bypass>none</bypass><secret>false</secret>";
  const steps = requestStep("Use", message(body)) + properties({ y: "${#TestCase#z}", z: "two" });
  const { files, secrets } = await imported(project(properties({ x: "one" }) + suite(testCase("Case", steps))));
  expect(secrets.map(({ value }) => value).sort()).toEqual(["one", "two"]);
  expect(files["http-client.env.json"]).toContain('"x": "{{$secret X}}"');
  expect(files["tests/Suite/Case.soap"]).toContain("@z = {{$secret Z}}");
  const collection = { variable: [{ key: "x", value: "one" }], item: [item("{{url}}", "<Password>{{x}}</Password>")] };
  expect((await imported(JSON.stringify(collection))).secrets).toEqual([{ name: "X", value: "one" }]);
});

test.each([
  [groovy('log.info testRunner.runTestStepByName("x")'), true],
  [groovy('log.error("bad") || testRunner.fail("no")'), true],
  [groovy('log.info "${testRunner.fail(1)}"'), true],
  [groovy("log.info(\"run(a) = \" + context.expand('${a}'))"), false],
  [step("properties", "Load", fields({ source: "C:/live.properties" })), true],
])("whether %s skips its test: %s", async (first, isSkipped) => {
  const { files } = await imported(project(suite(testCase("Case", first + requestStep("Use", message("<a/>"))))));
  expect(files["tests/Suite/Case.soap"].startsWith("# @skip")).toBe(isSkipped);
});
