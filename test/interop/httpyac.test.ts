// Request files in the grammars of REST Client and JetBrains' client put the same on the wire here as in httpYac.
import { join } from "node:path";
import { expect, test } from "vitest";
import { type Seen, serve } from "../http/servers";
import { envelope, reply } from "../requests/sending";
import { castile, projectRoot, run, temporaryFolder } from "../support/cli";

const XML = 'Content-Type: text/xml; charset=utf-8\nSOAPAction: "urn:a"';
const JSON_TYPE = "Content-Type: application/json";
const PING = envelope("<ping/>");
const FILES = {
  "a.xml": envelope("<a>é</a>"),
  "template.json": '{"name": "{{name}}"}',
  "a.png": "\x7fPNG\0\n\x01",
  ".env": "SHOP_USER=alice\n",
  "http-client.env.json": '{"dev": {"tenant": "north"}}',
};

const REQUESTS: Record<string, string> = {
  "an address alone": "URL/a",
  "a version and comments": "# one\n// two\nGET URL/a?b=1 HTTP/1.1\n# three\nX-A: b: c",
  "a query over lines": "GET URL/a\n  ?b=1\n  &c=2",
  "a path over lines": "GET URL/a\n  /b\n  /c",
  "a path and a host": "GET /a\nHost: HOST",
  "other letters in the address": "GET URL/é?a=ü b",
  methods: ["PUT", "PATCH", "DELETE", "OPTIONS"].map((method) => `${method} URL/a`).join("\n###\n"),
  "file variables": "@host = URL\n@path = {{host}}/a\n@name = Ada\n\nGET {{path}}?n={{name}}\nX-Name: {{name}}",
  "an environment and .env": "GET URL/{{tenant}}\nX-User: {{$dotenv SHOP_USER}}\nX-Env: {{$processEnv STAGE}}",
  dates: 'GET URL/\nX-A: {{$datetime "YYYY" 1 y}}\nX-B: {{$localDatetime "YYYY-MM" -1 M}}\nX-C: {{$randomInt 4 5}}',
  "an envelope": `POST URL/\n${XML}\n\n${envelope("\n  <a>é</a>\n\n")}\n\n`,
  "an envelope in a file": `POST URL/\n${XML}\n\n< ./a.xml`,
  "a file with variables": `@name = Ada\nPOST URL/\n${JSON_TYPE}\n\n<@ ./template.json`,
  "a binary file": "POST URL/\nContent-Type: image/png\n\n< ./a.png",
  JSON: `POST URL/\n${JSON_TYPE}\n\n{\n  "a": 1\n}\n\n# the end\n`,
  "a form over lines": "POST URL/\nContent-Type: application/x-www-form-urlencoded\n\na=1\n&b=2\n&c=3",
  "a multipart":
    'POST URL/\nContent-Type: multipart/form-data; boundary=b\n\n--b\nContent-Disposition: form-data; name="a"\n\none\n--b\nContent-Disposition: form-data; name="f"; filename="a.png"\n\n< ./a.png\n--b--',
  GraphQL: `POST URL/\n${JSON_TYPE}\nX-Request-Type: GraphQL\n\nquery Q($a: Int) {\n  b(a: $a)\n}\n\n{\n  "a": 1\n}`,
  "Basic with a space and a colon":
    "GET URL/\nAuthorization: Basic alice wonderland\n###\nGET URL/\nAuthorization: Basic alice:wonderland",
  "a handler": `POST URL/\n${XML}\n\n${PING}\n\n> {%\n  client.log("a");\n%}`,
  "a script before": `< {%\n  client.log("a");\n%}\nPOST URL/\n${XML}\n\n${PING}`,
  "a saved response": `POST URL/\n${XML}\n\n${PING}\n\n>>! ./out.xml`,
  "no redirect": "# @no-redirect\nGET URL/moved",
  cookies: "GET URL/json\n###\nGET URL/\n###\n# @no-cookie-jar\nGET URL/",
};

/** Each client has its own values for these, and httpYac passes on REST Client's mark for GraphQL. */
const OWN = ["user-agent", "accept", "accept-encoding", "connection", "x-request-type"];

function wire({ method, url, headers, body }: Seen) {
  const isLeftOut = (name: string) => OWN.includes(name) || (name === "content-length" && body === "");
  return {
    method,
    url,
    headers: Object.fromEntries(Object.entries(headers).filter(([name]) => !isLeftOut(name))),
    body,
  };
}

test("each request travels as it does from httpYac", async () => {
  // One run for all, since httpYac takes seconds to start.
  const written = Object.values(REQUESTS)
    .map((text) => `###\n${text}\n`)
    .join("");
  const names = Object.entries(REQUESTS).flatMap(([name, text]) => text.split("###").map(() => name));
  const { url, seen } = await serve((request, response) => {
    if (request.url === "/moved") return response.writeHead(302, { Location: "/" }).end();
    if (request.url !== "/json") return reply(response, PING);
    reply(response, '{"id": "A-1"}', 200, { "Content-Type": "application/json", "X-Next": "n1", "Set-Cookie": "a=1" });
  });
  const text = written.replaceAll("URL", url).replace("HOST", new URL(url).host);
  const options = {
    cwd: temporaryFolder({ ...FILES, "a.http": text }),
    env: { STAGE: "test", NO_PROXY: "*", no_proxy: "*" },
  };
  const httpyac = join(projectRoot, "node_modules/httpyac/bin/httpyac.js");
  const { stdout, stderr } = await run(process.execPath, [httpyac, "send", "a.http", "--all", "--env", "dev"], options);
  const theirs = seen.splice(0).map((one, index) => [names[index], wire(one)]);
  expect(theirs.length, stdout + stderr).toBe(names.length);
  const ours = await castile(["send", "a.http", "--env", "dev"], options);
  expect(seen.length, ours.stderr).toBe(names.length);
  expect(seen.map((one, index) => [names[index], wire(one)])).toEqual(theirs);
});
