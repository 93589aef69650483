import { promises, readdirSync, readFileSync } from "node:fs";
import { syncBuiltinESMExports } from "node:module";
import { join } from "node:path";
import { expect, onTestFinished, test, vi } from "vitest";
import { safeFileName, writeAtomically } from "../../server/src/workspace/files";
import { temporaryFolder } from "../support/cli";

function failNextRenames(...codes: string[]) {
  const rename = vi.spyOn(promises, "rename");
  for (const code of codes) rename.mockRejectedValueOnce(Object.assign(new Error(code), { code }));
  syncBuiltinESMExports();
  onTestFinished(() => {
    rename.mockRestore();
    syncBuiltinESMExports();
  });
  return rename;
}

test("a file is written although a virus scanner holds it for a moment", async () => {
  const path = join(temporaryFolder({ a: "old" }), "a");
  const rename = failNextRenames("EPERM", "EBUSY", "EACCES");
  await writeAtomically(path, "new", { overwrite: true });
  expect(readFileSync(path, "utf8")).toBe("new");
  expect(rename).toHaveBeenCalledTimes(4);
});

test("another failure is reported at once, and leaves the old file alone", async () => {
  const folder = temporaryFolder({ a: "old" });
  failNextRenames("ENOSPC");
  await expect(writeAtomically(join(folder, "a"), "new", { overwrite: true })).rejects.toThrow("ENOSPC");
  expect([readdirSync(folder), readFileSync(join(folder, "a"), "utf8")]).toEqual([["a"], "old"]);
});

test.each(["CON", "nul.txt", "NUL .txt", "aux.tar.gz", "COM0", "COM¹.pdf", "lpt³", "CONIN$", "conout$.xml", "CLOCK$"])(
  "%s, a device on Windows, names no file",
  (name) => expect(safeFileName(name)).toBe(`_${name}`),
);

test.each(["console", "COM10", "null.txt"])("%s is no device", (name) => expect(safeFileName(name)).toBe(name));
