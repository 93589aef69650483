import { execFileSync, spawnSync } from "node:child_process";
import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import type { Compared } from "../../server/src/protocol";
import { serve } from "../http/servers";
import { envelopeText, run, sequence, wsdlOf } from "../soap/contracts";
import { castile, projectRoot, temporaryFolder } from "../support/cli";
import { startServer } from "../support/lsp";
import { available } from "../support/requirements";

const hasGit = available(spawnSync("git", ["--version"]).status === 0, "git");
const optional = (name: string) => `<xs:element name="${name}" type="xs:string" minOccurs="0"/>`;
const service = (...names: string[]) => wsdlOf({ schema: run(sequence(names.map(optional).join("\n"))) });
const FILES = { "old.wsdl": service("a", "fax", "telex"), "new.wsdl": service("a") };

function diff(files: Record<string, string>, ...args: string[]) {
  return castile(["diff", "old.wsdl", "new.wsdl", ...args], { cwd: temporaryFolder({ ...FILES, ...files }) });
}

test("a breaking change has its operations, both places and a witness, and gives status 1", async () => {
  const { status, stdout } = await diff({}, "--format", "json");
  expect(JSON.parse(stdout).changes[0]).toMatchObject({
    verdict: "breaking",
    code: "element-removed",
    id: "element-removed:run/fax",
    message: "run loses the element <fax>.",
    operations: ["run"],
    direction: "request",
    old: { file: "old.wsdl", line: 4, column: 19 },
    new: { file: "new.wsdl", line: 3 },
    witness: expect.stringMatching(/^<soap:Envelope[^]*:fax>/),
  });
  expect(status).toBe(1);
});

test("a risky change fails only with --fail-on risky, and an accepted one never", async () => {
  const grown = { "old.wsdl": service("a"), "new.wsdl": service("a", "b") };
  const accepted = '{ "accepted": { "element-added:run/b": "All our clients skip it." } }';
  const [plain, strict, excused] = await Promise.all([
    diff(grown),
    diff(grown, "--fail-on", "risky"),
    diff({ ...grown, "castile.json": accepted }, "--fail-on", "risky"),
  ]);
  expect([plain.status, strict.status, excused.status]).toEqual([0, 1, 0]);
  expect(excused.stdout).toMatch(/^accepted: run gains the element <b>[^]*because: All our clients skip it/);
});

test("--used keeps what touches the requests, and names those that become invalid", async () => {
  const request = (content: string) =>
    `###\nPOST http://127.0.0.1:1/\n\n${envelopeText(`<t:run>${content}</t:run>`)}\n\n`;
  const requests = { "mine/a.soap": request("<t:a>1</t:a>") + request("<t:fax>{{number}}</t:fax>") };
  const { changes, invalid } = JSON.parse((await diff(requests, "--used", "mine", "--format", "json")).stdout);
  expect(changes.map(({ id }: { id: string }) => id)).toEqual(["element-removed:run/fax"]);
  expect(invalid).toEqual([{ file: join("mine", "a.soap"), line: 6, message: expect.stringContaining("fax") }]);
});

test("Markdown keeps a contract's words as text, and SARIF points at the line in NEW", async () => {
  const listing = (value: string) =>
    wsdlOf({
      schema: `<xs:element name="run"><xs:simpleType><xs:restriction base="xs:string"><xs:enumeration value="${value}"/><xs:enumeration value="b"/></xs:restriction></xs:simpleType></xs:element>`,
    });
  const files = { "old.wsdl": listing("```[x](y) @all &lt;b>"), "new.wsdl": listing("b") };
  const [markdown, sarif] = await Promise.all([diff(files, "--format", "markdown"), diff({}, "--format", "sarif")]);
  expect(markdown.stdout).toContain('- run loses the value "\\`\\`\\`\\[x\\](y) @&#8203;all \\<b\\>".');
  expect(markdown.stdout).toContain("  ````xml\n");
  expect(JSON.parse(sarif.stdout).runs[0].results[0]).toMatchObject({
    ruleId: "element-removed",
    level: "error",
    locations: [{ physicalLocation: { artifactLocation: { uri: "new.wsdl" }, region: { startLine: 3 } } }],
  });
});

test("a side that is not well-formed is refused, and one with other errors says what is not seen", async () => {
  const lacking = FILES["old.wsdl"].replace("<xs:element", '<xs:include schemaLocation="gone.xsd"/>$&');
  const [cut, incomplete] = await Promise.all([
    diff({ "new.wsdl": FILES["new.wsdl"].slice(0, 900) }),
    diff({ "new.wsdl": lacking }, "--format", "json"),
  ]);
  expect([cut.status, cut.stdout]).toEqual([2, ""]);
  expect(cut.stderr).toMatch(/NEW is not well-formed XML, so nothing was compared\. new\.wsdl:\d+/);
  expect(JSON.parse(incomplete.stdout).warnings).toEqual([expect.stringMatching(/^NEW has 1 error.*gone\.xsd/)]);
});

test("a side may be a URL", async () => {
  const { url } = await serve((_, response) =>
    response.writeHead(200, { "Content-Type": "text/xml" }).end(FILES["new.wsdl"]),
  );
  const cwd = temporaryFolder(FILES);
  const { stdout } = await castile(["diff", "old.wsdl", `${url}/run?wsdl`], {
    cwd,
    env: { CASTILE_CACHE: cwd, NO_PROXY: "127.0.0.1" },
  });
  expect(stdout).toContain(`old.wsdl:4 → ${url}/run?wsdl:3`);
});

const schemaOf = (...names: string[]) =>
  `<xs:schema xmlns:xs="http://www.w3.org/2001/XMLSchema" targetNamespace="urn:test">${run(sequence(names.map(optional).join("")))}</xs:schema>`;
const SPLIT = {
  "api/my service.wsdl": wsdlOf({ schema: '<xs:include schemaLocation="../types/run.xsd"/>' }),
  "types/run.xsd": schemaOf("a", "fax"),
};

function commitAll(cwd: string) {
  const identity = ["-c", "user.name=Test", "-c", "user.email=test@example.com", "-c", "commit.gpgsign=false"];
  for (const args of [
    ["init", "-q"],
    ["add", "."],
    ["commit", "-qm", "First"],
  ])
    execFileSync("git", [...identity, ...args], { cwd });
}

test.skipIf(!hasGit)("a git revision brings its own imports, and cannot become an option", async () => {
  const folder = temporaryFolder(SPLIT);
  commitAll(folder);
  writeFileSync(join(folder, "types/run.xsd"), schemaOf("a"));
  const inApi = (old: string) => castile(["diff", old, "my service.wsdl"], { cwd: join(folder, "api") });
  const [near, fromTop, option, absent] = await Promise.all(
    [
      "git:HEAD:my service.wsdl",
      "git:HEAD:api/my service.wsdl",
      `git:--output=written:my service.wsdl`,
      "git:HEAD:--help",
    ].map(inApi),
  );
  expect(near.stdout).toMatch(/run loses the element <fax>[^]*git:HEAD:.*run\.xsd:1/);
  expect(fromTop.stdout).toBe(near.stdout);
  expect([option.status, option.stderr]).toEqual([2, expect.stringContaining('has no revision "--output=written"')]);
  expect(existsSync(join(folder, "written"))).toBe(false);
  expect([absent.status, absent.stderr]).toEqual([2, expect.stringContaining("has no file --help")]);
});

test.skipIf(!hasGit)(
  "the language server compares unsaved text with a revision, through the contract that has it",
  async () => {
    const server = await startServer(
      Object.entries(SPLIT)
        .map(([name, text]) => `//- ${name}\n${text}`)
        .join("\n"),
    );
    commitAll(server.folder);
    const uri = server.uri("types/run.xsd");
    await server.notify("textDocument/didOpen", {
      textDocument: { uri, languageId: "xsd", version: 1, text: schemaOf("a") },
    });
    const params = { old: { uri, revision: "HEAD" }, new: { uri }, quick: true };
    const { changes } = await server.request<Compared>("castile/compare", params);
    expect(changes).toMatchObject([{ id: "element-removed:run/fax", operations: ["run"], new: { file: uri } }]);
  },
);

test("the manual lists every code", async () => {
  const { CODES } = await import("../../server/src/compatibility/codes");
  const page = readFileSync(join(projectRoot, "docs/compatibility.md"), "utf8");
  expect(Object.keys(CODES).filter((code) => !page.includes(`\`${code}\``))).toEqual([]);
});
