import {
  chmodSync,
  chownSync,
  linkSync,
  promises,
  readdirSync,
  readFileSync,
  readlinkSync,
  statSync,
  symlinkSync,
  watch,
} from "node:fs";
import { syncBuiltinESMExports } from "node:module";
import { join } from "node:path";
import { describe, expect, onTestFinished, test, vi } from "vitest";
import { safeFileName, writeAtomically } from "../../server/src/workspace/files";
import { bundle, run, startCastile, temporaryFolder } from "../support/cli";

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

describe("a file that is replaced", () => {
  const isPosix = process.platform !== "win32";
  const replace = (path: string, text = "new") => writeAtomically(path, text, { overwrite: true });

  test.each(["", "new", "a much longer text"])("shows %j under each of its hard links", async (text) => {
    const folder = temporaryFolder({ a: "the old text" });
    linkSync(join(folder, "a"), join(folder, "b"));
    await replace(join(folder, "a"), text);
    expect(readdirSync(folder).map((name) => readFileSync(join(folder, name), "utf8"))).toEqual([text, text]);
  });

  test.runIf(isPosix)("keeps its mode, and its owner where the writer is root", async () => {
    const path = join(temporaryFolder({ a: "old" }), "a");
    chmodSync(path, 0o640);
    if (process.getuid?.() === 0) chownSync(path, 1234, 5678);
    const { mode, uid, gid } = statSync(path);
    await replace(path);
    expect(statSync(path)).toMatchObject({ mode, uid, gid, size: 3 });
  });

  test.runIf(isPosix).each(["there", "absent"])("stays a symbolic link to a file that is %s", async (target) => {
    const folder = temporaryFolder({ there: "old" });
    symlinkSync(target, join(folder, "link"));
    await replace(join(folder, "link"));
    expect([readlinkSync(join(folder, "link")), readFileSync(join(folder, target), "utf8")]).toEqual([target, "new"]);
  });

  test("is left alone where it is read-only", async () => {
    const folder = temporaryFolder({ a: "old" });
    chmodSync(join(folder, "a"), 0o444);
    await expect(replace(join(folder, "a"))).rejects.toThrow("read-only");
    expect([readdirSync(folder), readFileSync(join(folder, "a"), "utf8")]).toEqual([["a"], "old"]);
  });

  test.runIf(isPosix).each(["SIGINT", "SIGTERM"] as const)("is whole and alone after %s", async (signal) => {
    const text = `<a>${`<b>${"x".repeat(400_000)}</b>`.repeat(30)}</a>`;
    const cwd = temporaryFolder({ "a.xsd": text });
    const { child, ended } = startCastile(["format", "a.xsd"], { cwd });
    const watcher = watch(cwd, () => (watcher.close(), child.kill(signal)));
    await ended;
    expect(readdirSync(cwd)).toEqual(["a.xsd"]);
    expect(readFileSync(join(cwd, "a.xsd"), "utf8").replace(/\s/g, "") === text).toBe(true);
  });
});

test.runIf(process.platform === "linux")("a full disk is named, for a file and for standard output", async () => {
  await expect(writeAtomically("/dev/full", "text", { overwrite: true })).rejects.toThrow("The disk is full");
  const { status, stderr } = await run("sh", ["-c", '"$0" "$1" --version > /dev/full', process.execPath, bundle]);
  expect([status, stderr]).toEqual([2, expect.stringContaining("The disk is full")]);
});
