import { existsSync, readdirSync, readFileSync } from "node:fs";
import { join, relative } from "node:path";
import fc from "fast-check";
import { type Zippable, zipSync } from "fflate";
import { expect, test } from "vitest";
import { Failure } from "../../server/src/base/problem";
import { importZip } from "../../server/src/importers/zip";
import { NS } from "../../server/src/xml/namespaces";
import { temporaryFolder } from "../support/cli";

const schema = (content = "") => Buffer.from(`<xs:schema xmlns:xs="${NS.xs}">${content}</xs:schema>`);
const WSDL = Buffer.from(
  `\ufeff<?xml version="1.0"?>\r\n<!-- <schema> --><definitions xmlns="${NS.wsdl}"><types>${schema('<xs:include schemaLocation="../xsd/Größe.xsd"/>')}</types></definitions>`,
);
const FILES = { "v1/xsd/Größe.xsd": schema(), "v1/wsdl/orders.wsdl": WSDL };

async function imported(zip: Uint8Array, out = join(temporaryFolder(), "out"), overwrite = false) {
  const { paths, failures } = await importZip("a.zip", zip, out, overwrite);
  return { out, failures, names: paths.map((path) => relative(out, path).replaceAll("\\", "/")) };
}

test("contracts keep their bytes and folders, the root comes first, and the rest stays in the zip", async () => {
  const { out, names, failures } = await imported(
    zipSync({
      ...FILES,
      "v1\\Service.svc?xsd=0": schema(),
      "v1/guide.pdf": Buffer.from("%PDF-"),
      "v1/run.bat": Buffer.from("echo"),
      "__MACOSX/v1/._orders.wsdl": Buffer.from("\0\x05\x16\x07"),
      "v1/link.xsd": [Buffer.from("/etc/hostname"), { os: 3, attrs: 0o120777 << 16 }],
    }),
  );
  expect([names, failures]).toEqual([["v1/wsdl/orders.wsdl", "v1/xsd/Größe.xsd", "v1/Service.svc_xsd=0"], []]);
  expect(readFileSync(join(out, names[0]))).toEqual(WSDL);
});

test("an import that the zip lacks is named, and a file is replaced only when that is asked for", async () => {
  const zip = zipSync({ "orders.wsdl": WSDL });
  const { out, failures } = await imported(zip);
  expect(failures).toEqual([expect.stringContaining("Größe.xsd")]);
  await expect(imported(zip, out)).rejects.toThrow("already exists");
  expect((await imported(zip, out, true)).names).toEqual(["orders.wsdl"]);
});

/** Writes a field of the first entry in the central directory. */
function claiming(offset: number, value: number, files: Zippable = FILES) {
  const zip = Buffer.from(zipSync(files));
  zip.writeUIntLE(value, zip.indexOf("PK\x01\x02") + offset, offset < 16 ? 2 : 4);
  return zip;
}

test.each([
  ["leads out", zipSync({ ...FILES, "../a.xsd": schema() })],
  ["leads out", zipSync({ ...FILES, "v1\\..\\..\\a.xsd": schema() })],
  ["leads out", zipSync({ ...FILES, "C:/a.xsd": schema() })],
  ["two files", zipSync({ "a.xsd": schema(), "A.xsd": schema(" ") })],
  ["no WSDL or schema", zipSync({ "a.xml": Buffer.from("<a/>") })],
  ["password", claiming(8, 1)],
  ["other than Deflate", claiming(10, 9)],
  ["damaged", claiming(16, 1)],
  ["damaged", claiming(24, 10, { "a.xsd": schema(" ".repeat(1e6)) })],
  ["limit of 200 MB", claiming(24, 200_000_001)],
  [
    "limit of 10000 files",
    zipSync(Object.fromEntries(Array.from({ length: 10_001 }, (_, n) => [n, Buffer.of()])), { level: 0 }),
  ],
])("nothing is saved from a zip that is refused: %s (%#)", async (cause, zip) => {
  const folder = temporaryFolder();
  await expect(imported(zip, join(folder, "out"))).rejects.toThrow(cause);
  expect(readdirSync(folder)).toEqual([]);
});

test("a zip that is cut or changed anywhere is refused, or gives no changed content", async () => {
  const zip = zipSync(FILES);
  await fc.assert(
    fc.asyncProperty(fc.nat(zip.length - 1), fc.nat(255), async (at, byte) => {
      const out = join(temporaryFolder(), "out");
      const result = await imported(byte < 20 ? zip.subarray(0, at) : zip.with(at, byte), out).catch((error) => error);
      if (result instanceof Error)
        return void expect([result instanceof Failure, existsSync(out)]).toEqual([true, false]);
      for (const name of result.names) expect(Object.values(FILES)).toContainEqual(readFileSync(join(out, name)));
    }),
    { numRuns: 60 },
  );
});
