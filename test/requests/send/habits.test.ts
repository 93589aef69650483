// What users of REST Client and JetBrains' client write is understood, or reported before anything is sent.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, onTestFinished, test, vi } from "vitest";
import { checkRequestFile } from "../../../server/src/requests/checks/file";
import { requestFileOf } from "../../../server/src/requests/files";
import { uriOfPath } from "../../../server/src/workspace/uris";
import { serve } from "../../http/servers";
import { answering, CANCEL, envelope, findings, open, ORDERS, reply, send, sendAll } from "../sending";

const PING = envelope("<ping/>");
const JSON_TYPE = { "Content-Type": "application/json" };

async function codesIn(text: string) {
  const { workspace, file } = await open(text);
  return (await checkRequestFile(workspace, await workspace.file(file.uri))).flatMap(({ rule }) =>
    rule.severity === "hint" || rule.code === "no-schema" ? [] : rule.code,
  );
}

test.each([
  "POST URL\n\n<a>{{$uuid 4}}</a>",
  "POST URL\n\n<a>{{$timestamp -3 hours}}</a>",
  "POST URL\n\n<a>{{$timestamp iso8601}}</a>",
  'POST URL\n\n<a>{{$datetime "yyyy-MM-dd"}}</a>',
  "POST URL\n\n<a>{{nobody.response.body.*}}</a>",
  "POST URL\nContent-Type: text/xml\n\nHere is the request:\n<a/>",
  `POST URL\n\nenvelope: ${PING}`,
  `POST URL\nContent-Type: text/xml\n\n${PING}\n?? status == 200`,
  "wget URL",
  "WEBSOCKET URL",
  "curl URL --proxy-magic",
  "curl URL -d 'a",
  "curl URL | tee a.xml",
  "curl URL\n-H 'A: b'",
  "< {% a()\nGET URL",
])("%j is reported, and not sent", async (text) => {
  const { url, seen } = await answering();
  const outcomes = await sendAll(text.replace("URL", url));
  expect([seen.length, outcomes.filter(({ failure }) => failure?.kind !== "not-sent")]).toEqual([0, []]);
  expect(await codesIn(text.replace("URL", url))).not.toEqual([]);
});

test.each(["NTLM alice wonderland", "Negotiate D\\alice wonderland", "Digest alice:wonderland", "AWS id wonderland"])(
  "Authorization: %s does not travel in the clear",
  async (value) => {
    const { url, seen } = await answering();
    await send(`POST ${url}\nAuthorization: ${value}\n\n${PING}`);
    expect(seen.map(({ rawHeaders }) => rawHeaders).join()).not.toContain("wonderland");
    expect(seen).toHaveLength(value.startsWith("AWS") ? 0 : 1);
  },
);

test.each([
  ["> {%\n  client.log(1 > 0);\n\n  a()\n%}", ["script-not-run"]],
  ["> ./check.js\n# a comment", ["script-not-run"]],
  ["<> 2025-01-01T101010.200.xml", []],
])("%j ends the body", async (tail, codes) => {
  const { url, seen } = await answering();
  const text = `< {% request.variables.set("a", 1) %}\nPOST ${url}\n\n${PING}\n\n${tail}\n`;
  await send(text);
  expect([seen[0].body, await codesIn(text)]).toEqual([PING, ["script-not-run", ...codes]]);
});

test.each([envelope("<a>\n# 123 is late</a>"), envelope("<a\n>x</a>"), envelope("<a><![CDATA[\n< ./a.xml\n]]></a>")])(
  "%j is all body",
  async (body) => {
    const { url, seen } = await answering();
    await send(`POST ${url}\n\n# above\n${body}\n# see <below>`);
    expect(seen[0].body).toBe(body);
  },
);

test.each([
  ["$timestamp -3 h", "1709240400"],
  ["$isoTimestamp 5 m", "2024-03-01T00:05:00.000Z"],
  ["$datetime iso8601 -1 d", "2024-02-29T00:00:00.000Z"],
  ["$datetime rfc1123 1 y", "Sat, 01 Mar 2025 00:00:00 GMT"],
  ["$datetime 'DD.MM.YYYY [at] HH' 1 Q", "01.06.2024 at 00"],
  ["$localDatetime iso8601", "2024-02-29T19:00:00-05:00"],
  ["$date 1 w", "2024-03-07"],
  ["$random.integer(4, 5)", "4"],
  ["$env.CASTILE_TEST", "from process"],
  ["$processEnv %which", "from process"],
  ["$dotenv USER", "al # ice"],
  ["%which2", "a%20b"],
])("{{%s}} is %s", async (use, value) => {
  vi.useFakeTimers({ toFake: ["Date"], now: Date.UTC(2024, 2, 1) }).stubEnv("TZ", "America/New_York");
  vi.stubEnv("CASTILE_TEST", "from process");
  onTestFinished(() => void vi.useRealTimers().unstubAllEnvs());
  const { url, seen } = await answering();
  const files = { ".env": '# users\r\nexport USER = "al # ice"\r\n' };
  await send(`@which = CASTILE_TEST\n@which2 = a b\nPOST ${url}\n\n<a>{{${use}}}</a>`, { files });
  expect(seen[0].body).toBe(`<a>${value}</a>`);
});

test("captures, expectations and request variables read JSON and headers", async () => {
  const json = '{"id": 12345678901234567891, "a-b": [{"n": 2.50}], "access_token": "tok-123456", "ok": false}';
  const { url, seen } = await answering(json, 200, { ...JSON_TYPE, "X-Next": "n 1" });
  const tests = [
    "json $.id == 12345678901234567891",
    "json $.a-b[?@.n > 2].n = 2.5",
    "header x-next contains n",
    "header X-Next",
  ];
  const wrong = ["json $.id == 12345678901234567892", "json $.ok", "json $.none", "header X-Next != n 1", "json $["];
  const [first, second] = await sendAll(
    `# @name login\n# @capture id = json $.id\n# @capture next = header X-Next\n${[...tests, ...wrong].map((one) => `# @expect ${one}\n`).join("")}GET ${url}\n` +
      `###\nPOST ${url}\nContent-Type: application/json\n\n["{{id}} {{next}} {{login.response.body.$.access_token}} {{login.response.headers.X-Next}}", {{login.response.body.$.a-b}}]\n// end`,
  );
  expect(first.expectations.filter(({ passed }) => passed).map(({ text }) => text)).toEqual(tests);
  expect(seen[1].body).toBe('["12345678901234567891 n 1 tok-123456 n 1", [{"n": 2.50}]]');
  expect(JSON.stringify([first, second])).not.toContain("tok-123456");
});

test("what is captured, and cookies, stay in their environment and behind a file's own variables", async () => {
  const { url, seen } = await answering(envelope("<id>captured</id>"), 200, { "Set-Cookie": "a=dev" });
  const use = (name: string) => `###\nPOST ${url}\n\n<a>{{${name}}}</a>\n`;
  const { workspace, file, sender, folder } = await open(
    `# @name login\n# @capture id = //id\nPOST ${url}\n\n${PING}\n${use("id")}${use("login.response.body.//id")}###\nGET ${url}`,
    { "own.soap": `@id = mine\n${use("id")}`, "other.soap": use("id"), "http-client.env.json": '{"dev":{},"prod":{}}' },
  );
  const sent = async (name: string, index: number, environment: string) => {
    const from = name ? requestFileOf(await workspace.file(uriOfPath(join(folder, name)))) : file;
    const { masked, dispose } = await sender.send(workspace, from, from.requests[index], { environment });
    await dispose();
    return masked.failure?.kind ?? `${seen.at(-1)?.body} ${seen.at(-1)?.headers.cookie}`;
  };
  await sent("", 0, "dev");
  for (const index of [1, 2]) expect(await sent("", index, "dev")).toBe("<a>captured</a> a=dev");
  for (const index of [1, 2]) expect(await sent("", index, "prod")).toBe("not-sent");
  expect(await sent("", 3, "prod")).toBe(" undefined");
  expect(await sent("own.soap", 0, "dev")).toBe("<a>mine</a> a=dev");
  expect(await sent("other.soap", 0, "dev")).toBe("<a>captured</a> a=dev");
  sender.reset();
  expect(await sent("", 1, "dev")).toBe("not-sent");
});

test.each([
  "PSOT http://a.test",
  "GET http://a.test/a # the old one",
  "GET http://a.test/{{id}",
  "POST http://a.test\n\n<a>{{id</a>",
  "POST http://a.test\n\n<a>${#Project#id}</a><!-- {{id} -->",
  "POST http://a.test\nContent-Type: text/plain\n\ntext\n# @expect status 200",
])("%j can be sent, but gets a warning", async (text) => expect(await codesIn(text)).toEqual(["doubtful-request"]));

test("@prompt asks once, and hides a password", async () => {
  const { url, seen } = await answering();
  const prompt = vi.fn(async () => "walnut77");
  const text = `# @prompt password Your password\nPOST ${url}\n\n<a>{{password}}{{password}}</a>`;
  const outcome = await send(text, { prompt });
  expect(prompt.mock.calls).toEqual([[{ name: "password", question: "Your password", isSecret: true }]]);
  expect([seen[0].body, outcome.request?.envelope]).toEqual(["<a>walnut77walnut77</a>", "<a>********</a>"]);
  expect((await send(text)).failure?.message).toContain("--var password=");
});

test(">> numbers a file that exists, and >>! replaces it", async () => {
  const { url } = await answering(PING);
  const { workspace, file, sender, folder } = await open(`GET ${url}\n\n>> a.xml\n###\nGET ${url}\n>>! b.xml`, {
    "a.xml": "old",
    "b.xml": "old",
  });
  for await (const result of sender.sendAll(workspace, file, file.requests)) await result.dispose();
  expect(["a.xml", "a-2.xml", "b.xml"].map((name) => readFileSync(join(folder, name), "utf8"))).toEqual([
    "old",
    PING,
    PING,
  ]);
});

test("a secret follows no redirect to another origin, whatever its header is called", async () => {
  const other = await answering();
  const { url } = await serve((_, response) => response.writeHead(307, { Location: other.url }).end());
  await send(`POST ${url}\nX-Tenant: {{$secret A}}\nX-Plain: 1\n\n${PING}`, { secret: async () => "Walnut77" });
  expect([other.seen[0].headers["x-tenant"], other.seen[0].headers["x-plain"]]).toEqual([undefined, "1"]);
});

test("a secret is hidden in any spelling, and other values are not", async () => {
  const secret = "s3 & crêt/+";
  const spellings = [
    encodeURIComponent(secret).toLowerCase(),
    "s3 &amp;amp; cr&#xEA;t/+",
    "s3 \\u0026 cr\\u00eat\\/+",
    Buffer.from(secret).toString("hex"),
  ];
  const { url } = await serve((_, response) => reply(response, envelope(`<a>${spellings.join("|")}|order-4711</a>`)));
  const outcome = await send(`POST ${url}\nIdempotency-Key: order-4711\n\n${envelope("<a>{{$secret A}}</a>")}`, {
    secret: async () => secret,
  });
  expect([outcome.response?.body, findings(outcome)]).toEqual([
    envelope(`<a>${"********|".repeat(4)}order-4711</a>`),
    [],
  ]);
});

test.each([
  ["./api/orders.wsdl", true],
  ["/home/someone/project/api/orders.wsdl", true],
  ["C:\\Users\\someone\\project\\api\\orders.wsdl", true],
  ["./v1/orders.wsdl", false],
])("a request that was saved elsewhere finds %s: %s", async (path, isFound) => {
  const { url } = await answering();
  const files = { "api/orders.wsdl": ORDERS["orders.wsdl"], "api/orders.xsd": ORDERS["orders.xsd"] };
  const outcome = await send(`# @contract ${path}\nPOST ${url}\n\n${envelope(CANCEL)}`, {
    files,
    name: "requests/a.soap",
  });
  expect([outcome.target?.operation, outcome.diagnostics.map(({ code }) => code)]).toEqual(
    isFound ? ["cancelOrder", ["contract-elsewhere"]] : [undefined, ["unusable-contract"]],
  );
});
