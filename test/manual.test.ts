import { existsSync, readdirSync, readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import type { TLSSocket } from "node:tls";
import { expect, test } from "vitest";
import { extensionPage } from "../scripts/vsix.mjs";
import { serve } from "./http/servers";
import { makeIdentity, pkcs12Of } from "./support/certificates";
import { castile, projectRoot } from "./support/cli";
import { Reader } from "./support/manual";

const read = (page: string) => readFileSync(join(projectRoot, page), "utf8");
const inDocs = readdirSync(join(projectRoot, "docs"), { recursive: true, encoding: "utf8" });
const PAGES = [
  "README.md",
  ...inDocs.filter((name) => name.endsWith(".md")).map((name) => `docs/${name.replaceAll("\\", "/")}`),
];
const SIGN_IN = "docs/guides/sign-in.md";
const SERVICE = "https://orders.example.com";
const withoutCode = (text: string) => text.replace(/^```[^]*?^```/gm, "");

test.each(PAGES.filter((page) => /README|guides/.test(page) && page !== SIGN_IN))(
  "%s can be followed",
  async (page) => {
    const reader = new Reader();
    reader.origins.set(SERVICE, (await serve((_, response) => response.writeHead(404).end())).url);
    await reader.follow(page);
    expect(reader.commands).toBeGreaterThan(0);
  },
);

test("each way of signing in that the guide shows reaches the service with its credentials", async () => {
  const authority = makeIdentity("authority", { authority: true });
  const client = makeIdentity("client", { issuer: authority });
  const reader = new Reader({ "authority.pem": authority.cert, "client.p12": pkcs12Of(client, "battery-staple") });
  const answer = await castile(["sample", "examples/orders/orders.wsdl", "getOrder", "--response"], {
    cwd: reader.folder,
  });
  const shown: string[] = [];
  const { url } = await serve(
    ({ url, headers, body, socket }, response) => {
      if (url === "/token") {
        response.setHeader("Content-Type", "application/json");
        return response.end('{"access_token":"issued-token","token_type":"Bearer"}');
      }
      const inEnvelope = /<\w+:(UsernameToken|Signature)\b/.exec(body)?.[1];
      const credential = headers.authorization ?? inEnvelope ?? ((socket as TLSSocket).authorized && "certificate");
      if (!credential) return response.writeHead(401, { "WWW-Authenticate": "NTLM" }).end();
      shown.push(credential);
      response.writeHead(200, { "Content-Type": "text/xml" }).end(answer.stdout);
    },
    {
      ...makeIdentity("server", { issuer: authority, hosts: ["127.0.0.1"] }),
      ca: authority.cert,
      requestCert: true,
      rejectUnauthorized: false,
    },
  );
  reader.origins.set(SERVICE, url);
  reader.env.NODE_EXTRA_CA_CERTS = join(reader.folder, "authority.pem");
  await reader.follow(SIGN_IN);
  expect(shown).toEqual([
    `Basic ${btoa("alice:correct-horse")}`,
    expect.stringMatching(/^NTLM TlRMTVNT/),
    "Bearer issued-token",
    "certificate",
    "UsernameToken",
    "Signature",
  ]);
});

test("the example is formatted", async () => {
  expect((await castile(["format", "--check", "examples"], { cwd: projectRoot })).status).toBe(0);
});

/** As GitHub makes them of headings. */
const anchorsOf = (page: string) =>
  [...withoutCode(read(page)).matchAll(/^#+ (.*)/gm)].map(([, heading]) =>
    heading
      .toLowerCase()
      .replace(/[^\p{L}\d _-]/gu, "")
      .replaceAll(" ", "-"),
  );

test("every link of the manual leads somewhere, and the README leads to every page", () => {
  const links = PAGES.flatMap((page) =>
    [...withoutCode(read(page)).matchAll(/\]\((?!https?:)([^)#]*)(?:#([^)]*))?\)/g)].map(([, path, anchor]) => ({
      page,
      target: path === "" ? page : join(dirname(page), path).replaceAll("\\", "/"),
      anchor,
    })),
  );
  const isBroken = ({ target, anchor }: (typeof links)[number]) =>
    !existsSync(join(projectRoot, target)) || (anchor !== undefined && !anchorsOf(target).includes(anchor));
  expect(links.filter(isBroken)).toEqual([]);
  const fromReadme = links.filter(({ page }) => page === "README.md").map(({ target }) => target);
  expect(PAGES.slice(1).filter((page) => !fromReadme.includes(page))).toEqual([]);
});

test("every command and source file that the manual names exists", () => {
  const titles = JSON.parse(read("package.json")).contributes.commands.map(({ title }: { title: string }) => title);
  const named = PAGES.flatMap((page) => [...read(page).matchAll(/\*\*Castile: ([^*]+)\*\*/g)]);
  expect(named.map(([, title]) => title.replace(/\s+/g, " ")).filter((title) => !titles.includes(title))).toEqual([]);

  const paths = ["docs/architecture.md", "docs/development.md"].flatMap((page) => [
    ...read(page).matchAll(/`([\w-]+\/[\w./-]*(?:\.ts|\.mjs|\/))`/g),
  ]);
  const exists = (path: string) => ["", "server/src"].some((top) => existsSync(join(projectRoot, top, path)));
  expect(paths.map(([, path]) => path).filter((path) => !exists(path))).toEqual([]);
});

test("the architecture's table has the folders of the engine, and no others", () => {
  const listed = [...read("docs/architecture.md").matchAll(/^\| `(\w+)\/` /gm)].map(([, folder]) => folder);
  expect(listed.sort()).toEqual(readdirSync(join(projectRoot, "server/src")).sort());
});

test("without a repository, the extension's page has no picture or link that would be broken", () => {
  const readme = "# A\n\n![Shot](docs/a.png)\n\nSee [the guide](docs/b.md#c) and [W3C](https://www.w3.org/).\n";
  expect(extensionPage(readme)).toBe("# A\n\nSee the guide and [W3C](https://www.w3.org/).\n");
});
