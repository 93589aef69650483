import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import type { KeyQuestion, TlsQuestion } from "../../server/src/protocol";
import { castile, temporaryFolder } from "../support/cli";
import { guardedService, KEY_FILES, KEY_PASSWORD } from "../support/guarded-service";
import { startServer } from "../support/lsp";

function commandsIn(cwd: string, password?: string) {
  const env = { CASTILE_CACHE: join(cwd, "cache"), CASTILE_KEY_PASSWORD: password };
  return (...args: string[]) => castile(args, { cwd, env });
}

test("each failure names the flag that cures it, and what was chosen carries over into a request", async () => {
  const { url } = await guardedService();
  const cwd = temporaryFolder(KEY_FILES);
  const flags = ["--ca", "server.pem", "--key", "client.pfx"];
  const failures = await Promise.all(
    [0, 2, 4].map((count) => commandsIn(cwd)("import", url, "--out", "api", ...flags.slice(0, count))),
  );
  expect(failures.map(({ stderr }) => stderr)).toEqual(
    ["--ca FILE", "--key FILE", "CASTILE_KEY_PASSWORD"].map((advice) => expect.stringContaining(advice)),
  );

  const run = commandsIn(cwd, KEY_PASSWORD);
  await run("import", url, "--out", "api", ...flags, "--tls-version", "1.2");
  await run("sample", "api/ping.wsdl", "--all", "--out", "calls");
  expect(readFileSync(join(cwd, "calls/B/ping.soap"), "utf8")).toContain(
    "# @tls key=../../client.pfx ca=../../server.pem password={{$secret CASTILE_KEY_PASSWORD}} version=1.2\n",
  );
  expect(readFileSync(join(cwd, "api/ping.tls.json"), "utf8")).not.toContain(KEY_PASSWORD);
  expect((await run("test", "calls")).stdout).toContain("1 passed");
});

test("--insecure carries over, but not to another host that the contract names", async () => {
  const [here, elsewhere] = [await guardedService(), await guardedService("https://other.invalid/")];
  const run = commandsIn(temporaryFolder(KEY_FILES), KEY_PASSWORD);
  const lines = [here, elsewhere].map(async ({ url }) => {
    const { stdout } = await run("sample", url, "ping", "--insecure", "--key", "client.pfx");
    return /^# @tls .*/m.exec(stdout)?.[0].endsWith(" insecure");
  });
  expect(await Promise.all(lines)).toEqual([true, false]);
});

test("send takes the flags for what a request does not say, and mock has its own names for a client's key", async () => {
  const { url } = await guardedService();
  const request = `POST ${url}\n\n<s:Envelope xmlns:s="http://schemas.xmlsoap.org/soap/envelope/"><s:Body/></s:Envelope>`;
  const run = commandsIn(temporaryFolder({ ...KEY_FILES, "a.soap": request }), KEY_PASSWORD);
  const [sent, mocked] = await Promise.all([
    run("send", "a.soap", "--ca", "server.pem", "--key", "client.pfx"),
    run("mock", url, "--ca", "server.pem"),
  ]);
  expect(sent.status).toBe(0);
  expect(mocked.stderr).toContain("--client-key FILE");
});

test("the editor's import shows the certificate, asks for a key and its password, and keeps the answers", async () => {
  const { url, fingerprint } = await guardedService();
  const keys = temporaryFolder(KEY_FILES);
  const server = await startServer("//- a.txt\n", { initializationOptions: { storage: keys } });
  const [questions, prompts, stored] = [[] as TlsQuestion[], [] as string[], [] as object[]];
  server.answer("castile/tlsRemedy", (question: TlsQuestion) => {
    questions.push(question);
    return { remedy: question.remedies[0], path: join(keys, "client.pfx") };
  });
  server.answer("castile/keyOption", ({ message }: KeyQuestion) => (prompts.push(message) > 1 ? KEY_PASSWORD : "no"));
  server.answer("castile/storeSecret", (secret: object) => stored.push(secret) > 0);
  const { uri } = await server.request<{ uri: string }>("castile/import", { url, folder: server.uri("api") });
  expect(questions).toMatchObject([
    { remedies: ["trust", "ca", "insecure"], certificate: { subject: expect.stringContaining("Server"), fingerprint } },
    { remedies: ["identity"] },
  ]);
  expect(prompts).toEqual([expect.stringMatching(/by a password\.$/), expect.stringMatching(/is wrong\.$/)]);
  expect(stored).toMatchObject([{ name: "PASSWORD_client_pfx", value: KEY_PASSWORD }]);
  const id = { contract: uri, operation: "ping", file: server.uri("api/a.soap") };
  expect(await server.request("castile/generate", id)).toMatch(
    /client\.pfx"? ca=\.\/ping\.ca\.pem password=\{\{\$secret PASSWORD_client_pfx\}\}\n/,
  );

  server.answer("castile/tlsRemedy", () => null);
  await expect(server.request("castile/import", { url, folder: server.uri("b") })).rejects.toThrow("Cancelled");
  expect(existsSync(join(server.folder, "b"))).toBe(false);
});
