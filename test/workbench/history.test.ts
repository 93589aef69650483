import { mkdirSync, readdirSync, readFileSync, renameSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import fc from "fast-check";
import { expect, onTestFinished, test, vi } from "vitest";
import { readPayload } from "../../server/src/codecs/payload";
import type { HistoryEntry } from "../../server/src/protocol";
import { History } from "../../server/src/workbench/history/store";
import { temporaryFolder } from "../support/cli";

function add(history: History, title: string, limit = 50) {
  return history.add(limit, async (id, addFile) => {
    const attachments = [{ name: "a", type: "text/plain", ...(await addFile("files/a", title)) }];
    return { entry: { id, title, attachments, whole: {}, notes: [] } as unknown as HistoryEntry };
  });
}

const titles = async (history: History) => (await history.list()).map(({ title }) => title);

test("the newest entries are kept, across restarts", async () => {
  const folder = temporaryFolder();
  const history = new History(folder);
  for (const title of ["a", "b", "c", "d"]) await add(history, title, 3);
  expect(await titles(new History(folder))).toEqual(["d", "c", "b"]);
  expect(readdirSync(folder)).toHaveLength(3);
});

test("a history that has moved still finds its attachments", async () => {
  const folder = temporaryFolder();
  await add(new History(join(folder, "old")), "content");
  renameSync(join(folder, "old"), join(folder, "new"));
  const [entry] = await new History(join(folder, "new")).list();
  expect(readFileSync(entry.attachments[0].path, "utf8")).toBe("content");
});

test("an entry that is damaged anywhere is passed over", async () => {
  const history = new History(temporaryFolder());
  await add(history, "sound");
  const path = history.pathOf((await add(history, "damaged")).id, "entry.json");
  const text = readFileSync(path, "utf8");
  await fc.assert(
    fc.asyncProperty(fc.nat(text.length - 1), fc.boolean(), async (at, isCut) => {
      writeFileSync(path, text.slice(0, at) + (isCut ? "" : `~${text.slice(at + 1)}`));
      expect(await titles(history)).toEqual(["sound"]);
    }),
  );
  writeFileSync(path, text.replace('"version":1', '"version":2'));
  expect(await titles(history)).toEqual(["sound"]);
});

test("clearing takes one entry or all, and nothing outside the history", async () => {
  const folder = temporaryFolder({ "other/file": "kept" });
  const history = new History(join(folder, "history"));
  const { id } = await add(history, "a");
  await add(history, "b");
  await history.clear(id);
  expect(await titles(history)).toEqual(["b"]);
  await expect(history.clear("../other")).rejects.toThrow("not in the history");
  await history.clear();
  expect([readdirSync(join(folder, "history")), readdirSync(join(folder, "other"))]).toEqual([[], ["file"]]);
});

test("what a crash left half written is removed", async () => {
  const folder = temporaryFolder();
  mkdirSync(join(folder, "draft-000000000001000-00000000"));
  const { id } = await add(new History(folder), "a");
  expect(readdirSync(folder)).toEqual([id]);
});

test("a response that cannot be stored is still shown, with a note that it will not last", async () => {
  const history = new History(join(temporaryFolder({ file: "" }), "file"));
  await add(history, "older", 2);
  await add(history, "old", 2);
  const { id, notes, attachments } = await add(history, "new", 2);
  expect(notes).toEqual([expect.stringMatching(/cannot be stored in .* lasts only until/)]);
  expect(await titles(history)).toEqual(["new", "old"]);
  expect(readFileSync(attachments[0].path, "utf8")).toBe("new");
  await history.clear(id);
  expect(await titles(history)).toEqual(["old"]);
});

test("its text is shown even where no temporary file can be written", async () => {
  const blocked = join(temporaryFolder({ file: "" }), "file");
  for (const name of ["TMPDIR", "TEMP"]) vi.stubEnv(name, blocked);
  onTestFinished(() => void vi.unstubAllEnvs());
  const history = new History(blocked);
  const { id } = await add(history, "text");
  expect(String(await readPayload((await history.content(id, "files/a"))!))).toBe("text");
});
