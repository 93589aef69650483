import { execFile, spawnSync } from "node:child_process";
import { promisify } from "node:util";
import { describe, expect, test } from "vitest";
import { answering, envelope, open, send } from "../sending";
import type { Seen } from "../../http/servers";

const hasCurl = process.platform !== "win32" && spawnSync("curl", ["--version"]).status === 0;
const SECRET = `a&b <c> "d" 'é' \\ $x ~(+)`;

const wire = ({ method, url, headers, body }: Seen) => ({ method, url, headers: { ...headers }, body });

function run(command: string, cwd: string, program = "sh") {
  const env = { PATH: process.env.PATH, PIN: SECRET, no_proxy: "*" };
  const running = promisify(execFile)(program, ["-s"], { cwd, env });
  running.child.stdin?.end(command);
  return running;
}

describe.skipIf(!hasCurl)("with curl", () => {
  test.each([
    [
      "an envelope",
      `POST URL/a b/é?k={{$secret PIN}}\nX-Note: it's $(echo no)\nX-Empty:\n\n${envelope("<a b='{{$secret PIN}}'>é\r\n`x`{{$secret PIN}}</a>")}`,
    ],
    ["JSON", 'PUT URL\nContent-Type: application/json\n\n{"a":"{{$secret PIN}}"}'],
    ["a form", "POST URL\nContent-Type: application/x-www-form-urlencoded\n\na={{$secret PIN}}\n&b=1"],
    ["text without a type", "POST URL\n\n@text"],
    ["no body", "# @auth basic alice {{$secret PIN}}\nPOST URL"],
    ["a binary file", "POST URL\nContent-Type: image/png\n\n< ./a.png"],
    ["a long body", `POST URL\n\n${envelope(`<a>${"x".repeat(200_000)}</a>`)}`],
  ])("the copied command sends what Castile sends: %s", async (_, text) => {
    const { url, seen } = await answering();
    const { workspace, file, sender, folder } = await open(text.replace("URL", url), { "a.png": "a\0b\n" });
    const command = await sender.curl(workspace, file, file.requests[0], { secret: () => expect.unreachable() });
    await run(command, folder);
    await (await sender.send(workspace, file, file.requests[0], { secret: async () => SECRET })).dispose();
    expect(command).not.toMatch(/^#/);
    expect(wire(seen[0])).toEqual(wire(seen[1]));
  });

  test.each([
    `curl URL/a`,
    `curl -sSL -XPUT "URL/a?b=1&c" \\\n -H 'A: it'\\''s' -u 'me:p w' -d a=1 -d "b=\\"2\\""`,
    `curl URL -H 'Content-Type: text/xml' --data-raw $'<a>\\n\\x41\\'</a>'`,
    `curl URL -H 'Content-Type: text/xml' -d @a.xml # a comment`,
    `curl URL -H 'Content-Type: text/xml' --data-binary @a.xml`,
    `curl -G URL/a --data-urlencode 'q=a b&c' -b a=1 -e http://a.test/`,
    `curl --json '{"a": 1}' --oauth2-bearer t0ken --url URL`,
  ])("a pasted command sends what curl sends: %s", async (text) => {
    const { url, seen } = await answering();
    const command = text.replace("URL", url);
    const files = { "a.xml": "<a>\n  <b/>\n</a>\n" };
    await run(command, (await open("", files)).folder, "bash");
    expect((await send(command, { files })).failure).toBeUndefined();
    const own = ({ headers, ...rest }: ReturnType<typeof wire>) => {
      for (const name of ["user-agent", "accept", "accept-encoding", "connection"]) delete headers[name];
      return { ...rest, headers };
    };
    expect(own(wire(seen[1]))).toEqual(own(wire(seen[0])));
  });
});

test.each([
  ["POST http://a.test\nContent-Type: text/xml; charset=ISO-8859-1\n\n<a>é</a>", /^# .*UTF-8/],
  ["POST http://a.test\nContent-Encoding: gzip\n\n<a/>", /^# .*compression/],
  [`# @wss timestamp\nPOST http://a.test\n\n${envelope("")}`, /^# .*WS-Security/],
  ["# @auth oauth2 token=http://a.test client=a\nGET http://a.test", /^# .*TOKEN/],
])("a remark says how the command differs: %j", async (text, remark) => {
  const { workspace, file, sender } = await open(text);
  expect(await sender.curl(workspace, file, file.requests[0])).toMatch(remark);
});

test("no written password is in the command", async () => {
  const token = "<UsernameToken><Password>walnut</Password></UsernameToken>";
  const { workspace, file, sender } = await open(
    `# @auth digest alice wonderland\nPOST http://me:s3same@a.test\nX-Token: hunter2\n\n${envelope("", { header: token })}`,
  );
  const command = await sender.curl(workspace, file, file.requests[0]);
  expect(command).not.toMatch(/wonderland|hunter2|walnut|s3same/);
  expect(command).toMatch(/\$\{X_TOKEN\}[^]*\$\{TOKEN_PASSWORD\}/);
});

test("a command for cmd.exe is read", async () => {
  const { url, seen } = await answering();
  await send(`curl ^"${url}/?a=1^&b=2^" ^\r\n  -H "SOAPAction: \\"x\\"" ^\r\n  --data-raw ^"^<a b=^\\^"c^\\^"/^>^"`);
  expect([seen[0].url, seen[0].headers.soapaction, seen[0].body]).toEqual(["/?a=1&b=2", '"x"', '<a b="c"/>']);
});

test("curl's form has its fields and files", async () => {
  const { url, seen } = await answering();
  await send(`curl ${url} -F a=1 -F 'b=@b.txt;type=text/plain'`, { files: { "b.txt": "x\ny" } });
  const form = await new Response(seen[0].body, {
    headers: { "content-type": seen[0].headers["content-type"]! },
  }).formData();
  expect([form.get("a"), await (form.get("b") as File).text()]).toEqual(["1", "x\ny"]);
});
