import fc from "fast-check";
import { expect, test } from "vitest";
import { parseRequestFile } from "../../../server/src/requests/syntax/parse";
import { Variables } from "../../../server/src/requests/variables/variables";
import { parseXml } from "../../../server/src/xml/parser/parse";
import { answering, envelope, send, sendAll } from "../sending";

test("no value breaks out of its element, attribute or CDATA section", () => {
  const file = parseRequestFile({ uri: "file:///a.soap", text: "POST http://h/" });
  const values = fc.string({ unit: fc.constantFrom(..."<>&\"']\n\r\ta", "]]>", "-->", "{{v}}", "$&") });
  return fc.assert(
    fc.asyncProperty(values, async (value) => {
      const sources = {
        given: new Map([["v", value]]),
        environment: new Map(),
        drawn: new Map(),
        secret: async () => "",
      };
      const text = `<a x="{{v}}" y='{{v}}'><b>{{v}}</b><c><![CDATA[]{{v}}]]></c><!--{{v}}--></a>`;
      const { root, problems } = parseXml(await new Variables(file, file.requests[0], sources).expandXml(text));
      expect(problems).toEqual([]);
      expect(root!.attributes.map((attribute) => attribute.value)).toEqual([value, value]);
      expect(root!.children.map((child) => child.text)).toEqual([value, `]${value}`]);
    }),
  );
});

test("a value cannot add a header, a query parameter or a JSON member", async () => {
  const { url, seen } = await answering();
  const variables = new Map([
    ["lines", "a\r\nX-Admin: 1"],
    ["odd", '1&admin=1", "admin": "1'],
  ]);
  const text = `POST ${url}\nX-Note: {{lines}}\n###\nPOST ${url}/?q={{odd}}\nContent-Type: application/json\n\n{"q": "{{odd}}"}`;
  const [refused] = await sendAll(text, { variables });
  expect(refused.failure).toEqual({
    kind: "not-sent",
    message: expect.stringContaining("X-Note header holds a line break"),
  });
  expect(seen).toHaveLength(1);
  expect([...new URL(seen[0].url!, url).searchParams]).toEqual([["q", variables.get("odd")]]);
  expect(JSON.parse(seen[0].body)).toEqual({ q: variables.get("odd") });
});

test("--var comes before the file, which comes before the private, the chosen and the shared environment", async () => {
  const { url, seen } = await answering();
  const all = (value: string, names: string) => Object.fromEntries([...names].map((name) => [name, value]));
  const files = {
    "http-client.env.json": JSON.stringify({
      $shared: all("shared", "abcde"),
      dev: all("dev", "abcd"),
      other: all("x", "e"),
    }),
    "http-client.private.env.json": JSON.stringify({ dev: all("private", "abc") }),
  };
  const options = { files, name: "deep/er/main.soap", environment: "dev", variables: new Map([["a", "var"]]) };
  await send(`@a = file\n@b = file\nGET ${url}/{{a}}/{{b}}/{{c}}/{{d}}/{{e}}`, options);
  expect(seen[0].url).toBe("/var/file/private/dev/shared");
});

test("an environment file may be UTF-16 with comments and a trailing comma, and its numbers keep their digits", async () => {
  const { url, seen } = await answering();
  const json = `\uFEFF{ // ours\n "dev": { "url": "${url}", "n": 12345678901234567890, "price": 1.10, "to": { "on": true }, },\n}`;
  const files = { "http-client.env.json": Buffer.from(json, "utf16le") };
  await send("GET {{url}}/{{n}}/{{price}}/{{to.on}}", { files, environment: "dev" });
  expect(seen[0].url).toBe("/12345678901234567890/1.10/true");
});

test("a variable defined as a UUID keeps it through a run, and a bare one is new each time", async () => {
  const { url, seen } = await answering();
  await sendAll(`@id = {{$uuid}}\nGET ${url}/{{id}}/{{$uuid}}\n###\nGET ${url}/{{id}}/{{$uuid}}`);
  const [first, second] = seen.map((request) => request.url!.split("/"));
  expect(first[1]).toMatch(/^[\da-f-]{36}$/);
  expect(second[1]).toBe(first[1]);
  expect(second[2]).not.toBe(first[2]);
});

const doubling = Array.from({ length: 40 }, (_, index) => `@v${index} = {{v${index + 1}}}{{v${index + 1}}}`).join("\n");
const chain = Array.from({ length: 200 }, (_, index) => `@v${index} = {{v${index + 1}}}`).join("\n");

test.each([
  ["an unknown variable", "@v00 = 1", {}, "{{v0}} has no value. Did you mean {{v00}}?"],
  ["a circle", "@v0 = {{b}}\n@b = {{v0}}", {}, "{{v0}} is defined by itself"],
  ["a capture that has not happened", "# @name login\n# @capture v0 = //a", {}, 'First send "login"'],
  ["a missing secret", "@v0 = {{$secret CASTILE_TEST_UNSET}}", {}, "Set the environment variable CASTILE_TEST_UNSET"],
  ["an unknown environment", "@v0 = 1", { environment: "dev" }, 'There is no environment "dev"'],
  ["values that double", `${doubling}\n@v40 = x`, {}, "past the limit of 10 MB"],
  ["a long chain", chain, {}, "limit of 100 variables"],
])("%s stops the send", async (_, head, options, message) => {
  const { url, seen } = await answering();
  const { failure } = await send(`${head}\nPOST ${url}\n\n${envelope("<a>{{v0}}</a>")}`, options);
  expect(failure).toEqual({ kind: "not-sent", message: expect.stringContaining(message) });
  expect(seen).toEqual([]);
});

test("a value that XML cannot carry stops the send", async () => {
  const { url, seen } = await answering();
  const text = `POST ${url}\n\n${envelope("<a>{{v}}</a>")}`;
  const [refused] = await sendAll(text, { variables: new Map([["v", "a\u001b[0m"]]) });
  expect(refused.failure?.message).toContain("{{v}} holds a control character");
  await sendAll(text, { variables: new Map([["v", "\u{1F600}"]]) });
  expect(seen.map(({ body }) => body)).toEqual([envelope("<a>\u{1F600}</a>")]);
});
