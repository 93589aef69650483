import { readFileSync } from "node:fs";
import { join } from "node:path";
import iconv from "iconv-lite";
import { expect, test } from "vitest";
import { castile, temporaryFolder } from "../support/cli";

const read = (folder: string, name: string) => readFileSync(join(folder, name));

test("--check lists what would change and writes nothing; a run then leaves nothing to list", async () => {
  const cwd = temporaryFolder({
    "a.xsd": "<a><b/></a>\n",
    "b.wsdl": "<a/>\n",
    "c.soap": "POST http://localhost\n\n<a><b/></a>\n",
  });
  expect(await castile(["format", ".", "--check"], { cwd })).toMatchObject({ status: 1, stdout: "a.xsd\nc.soap\n" });
  expect(String(read(cwd, "a.xsd"))).toBe("<a><b/></a>\n");
  expect(await castile(["format", ".", "--indent", "tab"], { cwd })).toMatchObject({ status: 0 });
  expect(String(read(cwd, "a.xsd"))).toBe("<a>\n\t<b/>\n</a>\n");
  expect(await castile(["format", ".", "--check"], { cwd })).toMatchObject({ status: 0, stdout: "" });
});

test("a file keeps its encoding, its byte-order mark and its line ends", async () => {
  const forms = [
    ["utf-8", true, "é"],
    ["utf-16le", true, "é"],
    ["utf-16be", true, "𝄞"],
    ["windows-1252", false, "€"],
    ["shift_jis", false, "注文"],
  ] as const;
  const files = (content: (word: string) => string) =>
    Object.fromEntries(
      forms.map(([encoding, addBOM, word]) => [
        `${encoding}.xsd`,
        iconv.encode(`<?xml version="1.0" encoding="${encoding}"?>\r\n${content(word)}`, encoding, { addBOM }),
      ]),
    );
  const cwd = temporaryFolder(files((word) => `<a><b>${word}</b></a>`));
  expect((await castile(["format", "."], { cwd })).status).toBe(0);
  for (const [name, bytes] of Object.entries(files((word) => `<a>\r\n  <b>${word}</b>\r\n</a>`)))
    expect(read(cwd, name)).toEqual(bytes);
});

test("a file that cannot be formatted is named and left, and does not stop the rest", async () => {
  const stray = Buffer.concat([Buffer.from("<a><b>éééé"), Buffer.from([0xff]), Buffer.from("</b></a>")]);
  const cwd = temporaryFolder({ "a.xsd": "<a>\n<b></a>", "b.xsd": stray, "c.xsd": "<a><b/></a>" });
  const { status, stdout, stderr } = await castile(["format", "a.xsd", "b.xsd", "gone.xsd", "c.xsd"], { cwd });
  expect([status, stdout]).toEqual([2, "c.xsd\n"]);
  expect(stderr).toMatch(/a\.xsd:2:2: not formatted[^]*b\.xsd has bytes[^]*gone\.xsd does not exist/);
  expect(read(cwd, "b.xsd")).toEqual(stray);
});
