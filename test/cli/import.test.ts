import { existsSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import http from "node:http";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { expect, test } from "vitest";
import { HttpClient } from "../../server/src/http/client";
import { fetchingFor } from "../../server/src/workspace/fetching";
import { NS } from "../../server/src/xml/namespaces";
import { listen } from "../http/servers";
import { castile, temporaryFolder } from "../support/cli";

const schema = (content: string) => `<schema xmlns="${NS.xs}" targetNamespace="urn:a">${content}</schema>`;
const include = (location: string) => `<include schemaLocation="${location}"/>`;
const wsdl = (content: string) => `<definitions xmlns="${NS.wsdl}"><types>${schema(content)}</types></definitions>`;
const LOGIN = `Basic ${btoa("alice:s3cret")}`;

/** Serves documents by path, and notes what was asked with which credentials. */
async function site(documents: Record<string, string | Buffer>, { login = "" } = {}) {
  const seen: string[] = [];
  const server = http.createServer(({ url = "", headers }, response) => {
    seen.push(`${url} ${headers.authorization ?? ""}`.trim());
    if (login && headers.authorization !== login)
      response.writeHead(401, { "WWW-Authenticate": 'Basic realm="r"' }).end();
    else response.writeHead(url in documents ? 200 : 404).end(documents[url]);
  });
  return { url: (await listen(server)).url, seen };
}

function inFolder(files: Record<string, string> = {}) {
  const cwd = temporaryFolder(files);
  const environment = { CASTILE_CACHE: join(cwd, "cache"), NO_PROXY: "*", no_proxy: "*" };
  return { cwd, run: (args: string[], env = {}) => castile(args, { cwd, env: { ...environment, ...env } }) };
}

test("import saves the whole graph under harmless names, and it then checks offline", async () => {
  const other = await site({ "/a/..%2F..%2Fescape.xsd": schema('<element name="far"/>') });
  const { url } = await site({
    "/S.svc?wsdl": wsdl(include("S.svc?xsd=xsd0&amp;v=2") + include(`${other.url}/a/..%2F..%2Fescape.xsd`)),
    "/S.svc?xsd=xsd0&v=2": Buffer.from(
      `<?xml version="1.0" encoding="ISO-8859-1"?>${schema('<element name="café"/>')}`,
      "latin1",
    ),
  });
  const { cwd, run } = inFolder();
  expect(await run(["import", `${url}/S.svc?wsdl`, "--out", "saved"])).toMatchObject({ status: 0, stderr: "" });
  expect(readdirSync(join(cwd, "saved")).sort()).toEqual(["S-xsd0-2.xsd", "S.wsdl", "escape.xsd"]);
  expect(readFileSync(join(cwd, "saved/S.wsdl"), "utf8")).toBe(wsdl(include("S-xsd0-2.xsd") + include("escape.xsd")));
  expect(readFileSync(join(cwd, "saved/S-xsd0-2.xsd"), "utf8")).toMatch(/encoding="UTF-8".*café/);
  expect((await run(["check", "saved/S.wsdl"])).status).toBe(0);
});

test("import overwrites nothing unasked", async () => {
  const { url } = await site({ "/a.wsdl": wsdl(include("b.xsd")), "/b.xsd": schema("") });
  const { cwd, run } = inFolder({ "b.xsd": "mine" });
  expect(await run(["import", `${url}/a.wsdl`, "--out", "."])).toMatchObject({
    status: 2,
    stderr: expect.stringContaining("already exists"),
  });
  expect([existsSync(join(cwd, "a.wsdl")), readFileSync(join(cwd, "b.xsd"), "utf8")]).toEqual([false, "mine"]);
  expect((await run(["import", `${url}/a.wsdl`, "--out", ".", "--force"])).status).toBe(0);
});

test("credentials stay with their origin, and out of the output and the cache", async () => {
  const other = await site({ "/c.xsd": schema("") });
  const { url } = await site(
    { "/a": wsdl(include("b") + include(`${other.url}/c.xsd`)), "/b": schema("") },
    { login: LOGIN },
  );
  const { cwd, run } = inFolder();
  expect(await run(["import", `${url}/a`, "--out", "x"])).toMatchObject({
    status: 2,
    stderr: expect.stringContaining("401"),
  });
  expect(
    (await run(["import", `${url}/a`, "--out", "x"], { CASTILE_USER: "alice", CASTILE_PASSWORD: "s3cret" })).status,
  ).toBe(0);
  const checked = await run(["check", `${url.replace("//", "//alice:s3cret@")}/a`, "--download", "--format", "json"]);
  const cache = readdirSync(join(cwd, "cache/downloads")).map((name) =>
    readFileSync(join(cwd, "cache/downloads", name)),
  );
  expect([checked.status, cache.length, other.seen]).toEqual([0, 3, ["/c.xsd", "/c.xsd"]]);
  expect(checked.stdout + checked.stderr + cache.join()).not.toContain("s3cret");
});

test("after a 401 the user is asked, and asked again after a wrong answer", async () => {
  const { url } = await site({ "/a": "one", "/b": "two" }, { login: LOGIN });
  const answers = ["wrong", "s3cret"];
  const { fetch } = fetchingFor(url, new HttpClient({}, { environment: {} }), {
    askForLogin: async () => ({ user: "alice", password: answers.shift()! }),
  });
  expect([String((await fetch(`${url}/a`)).bytes), String((await fetch(`${url}/b`)).bytes)]).toEqual(["one", "two"]);
});

test("a downloaded contract cannot import a local file", async () => {
  const { cwd, run } = inFolder({ "private.xsd": schema("") });
  const { url } = await site({ "/a": wsdl(include(pathToFileURL(join(cwd, "private.xsd")).href)) });
  expect(await run(["import", `${url}/a`, "--out", "x"])).toMatchObject({
    status: 1,
    stderr: expect.stringContaining("cannot import"),
  });
  expect(readdirSync(join(cwd, "x"))).toEqual(["a.wsdl"]);
});

test("a local file's remote import is fetched only with --download, then comes from the cache unless that is damaged", async () => {
  const { url, seen } = await site({ "/b.xsd": schema("") });
  const { cwd, run } = inFolder({ "a.wsdl": wsdl(include(`${url}/b.xsd`)) });
  expect(await run(["check", "a.wsdl"])).toMatchObject({
    status: 1,
    stdout: expect.stringContaining("import-not-downloaded"),
  });
  expect(seen).toEqual([]);
  expect([
    (await run(["check", "a.wsdl", "--download"])).status,
    (await run(["check", "a.wsdl"])).status,
    seen,
  ]).toEqual([0, 0, ["/b.xsd"]]);

  const entry = join(cwd, "cache/downloads", readdirSync(join(cwd, "cache/downloads"))[0]);
  writeFileSync(entry, readFileSync(entry).subarray(0, -5));
  expect((await run(["check", "a.wsdl"])).stdout).toContain("import-not-downloaded");
});
