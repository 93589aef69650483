import { mkdtempSync, readdirSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { deflateRawSync, gunzipSync, gzipSync } from "node:zlib";
import fc from "fast-check";
import { expect, onTestFinished, test, vi } from "vitest";
import { compress, decompress } from "../../server/src/codecs/compression";
import { bytesPayload, filePayload, readPayload } from "../../server/src/codecs/payload";
import { Spool } from "../../server/src/codecs/spool";

function spoolOf(memory?: number) {
  const spool = new Spool(memory);
  onTestFinished(() => spool.dispose());
  return spool;
}

function scratchFolder() {
  const folder = mkdtempSync(join(tmpdir(), "castile-test-"));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  return folder;
}

const text = Array.from({ length: 5000 }, (_, index) => `<n>${index}</n>`).join("");

test("streams that are collected at once stay apart, in memory and on disk", () =>
  fc.assert(
    fc.asyncProperty(fc.array(fc.array(fc.uint8Array()), { maxLength: 4 }), fc.nat(40), async (streams, memory) => {
      const spool = spoolOf(memory);
      const collected = await Promise.all(streams.map((chunks) => spool.collect(chunks)));
      const read = await Promise.all(collected.map(({ payload }) => readPayload(payload)));
      expect(read).toEqual(streams.map((chunks) => Buffer.concat(chunks)));
    }),
    { numRuns: 30 },
  ));

test("what arrived before a stream failed is kept", async () => {
  function* cutOff() {
    yield Buffer.from("so far");
    throw new Error("reset");
  }
  const { payload, error } = await spoolOf(0).collect(cutOff());
  expect([String(await readPayload(payload)), error?.message]).toEqual(["so far", "reset"]);
});

test.skipIf(process.platform === "win32")("a spool in use has no file that could be left behind", async () => {
  const folder = scratchFolder();
  vi.stubEnv("TMPDIR", folder);
  onTestFinished(() => void vi.unstubAllEnvs());
  const spool = spoolOf(0);
  const { payload } = await spool.collect([Buffer.from(text)]);
  expect(readdirSync(folder)).toEqual([]);
  expect(String(await readPayload(payload))).toBe(text);
  await spool.dispose();
  await expect(readPayload(payload)).rejects.toThrow("no longer held");

  vi.stubEnv("TMPDIR", join(folder, "missing"));
  expect((await spoolOf(0).collect([Buffer.from(text)])).error?.message).toMatch(/cannot be stored in .*missing/);
});

test("a file that is missing, a folder, too large or changing is refused", async () => {
  const folder = scratchFolder();
  const path = join(folder, "a.bin");
  await expect(filePayload(path)).rejects.toThrow("There is no file");
  await expect(filePayload(folder)).rejects.toThrow("is not a file");
  writeFileSync(path, "12345");
  const payload = await filePayload(path);
  expect(String(await readPayload(payload))).toBe("12345");
  await expect(readPayload(payload, 4)).rejects.toThrow("limit of 4 bytes");
  writeFileSync(path, "123");
  await expect(readPayload(payload)).rejects.toThrow("changed while it was read");
});

test.each(["gzip", "deflate", "br", "GZIP, br"])("%s both ways", async (coding) => {
  const packed = await compress(bytesPayload(text), coding, spoolOf());
  expect(packed.length).toBeLessThan(text.length / 2);
  const { payload, error } = await decompress(packed, coding, spoolOf(), text.length);
  expect([String(await readPayload(payload)), error]).toEqual([text, undefined]);
  if (coding === "gzip") expect(String(gunzipSync(await readPayload(packed)))).toBe(text);
});

async function unpack(bytes: Uint8Array | string, coding: string, limit = Infinity) {
  const { payload, error } = await decompress(bytesPayload(bytes), coding, spoolOf(), limit);
  return [String(await readPayload(payload)), error?.message];
}

test("deflate without its wrapper, and an empty body, are read", async () => {
  expect(await unpack(deflateRawSync(text), "deflate")).toEqual([text, undefined]);
  expect(await unpack("", "gzip")).toEqual(["", undefined]);
});

test("decompression that cannot finish says why, and keeps what it has", async () => {
  expect(await unpack(gzipSync(text), "gzip", 8)).toEqual(["<n>0</n>", expect.stringContaining("limit of 8 bytes")]);
  expect(await unpack(gzipSync(text).subarray(0, -4), "gzip")).toEqual([text, expect.stringContaining("cut off")]);
  expect(await unpack("<plain/>", "gzip")).toEqual(["<plain/>", expect.stringContaining("labelled gzip")]);
  expect(await unpack("abc", "zstd")).toEqual(["abc", expect.stringContaining('"zstd" is not supported')]);
});
