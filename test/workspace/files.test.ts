import { readdirSync, readFileSync } from "node:fs";
import { rename } from "node:fs/promises";
import { join } from "node:path";
import { expect, test, vi } from "vitest";
import { safeFileName, writeAtomically } from "../../server/src/workspace/files";
import { temporaryFolder } from "../support/cli";

vi.mock("node:fs/promises", async (original) => {
  const real = await original<typeof import("node:fs/promises")>();
  return { ...real, rename: vi.fn(real.rename) };
});

const failure = (code: string) => Object.assign(new Error(code), { code });

test("a file is written although a virus scanner holds it for a moment", async () => {
  const path = join(temporaryFolder({ a: "old" }), "a");
  for (const code of ["EPERM", "EBUSY", "EACCES"]) vi.mocked(rename).mockRejectedValueOnce(failure(code));
  await writeAtomically(path, "new", { overwrite: true });
  expect(readFileSync(path, "utf8")).toBe("new");
});

test("another failure is reported at once, and leaves the old file alone", async () => {
  const folder = temporaryFolder({ a: "old" });
  vi.mocked(rename).mockRejectedValueOnce(failure("ENOSPC"));
  await expect(writeAtomically(join(folder, "a"), "new", { overwrite: true })).rejects.toThrow("ENOSPC");
  expect([readdirSync(folder), readFileSync(join(folder, "a"), "utf8")]).toEqual([["a"], "old"]);
});

test.each(["CON", "nul.txt", "NUL .txt", "aux.tar.gz", "COM0", "COM¹.pdf", "lpt³", "CONIN$", "conout$.xml", "CLOCK$"])(
  "%s, a device on Windows, names no file",
  (name) => expect(safeFileName(name)).toBe(`_${name}`),
);

test.each(["console", "COM10", "null.txt"])("%s is no device", (name) => expect(safeFileName(name)).toBe(name));
