// history/ was written by the first release: an answer with an attachment, and a fault.

import { cpSync, readdirSync, truncateSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { ResponseReader } from "../../server/src/workbench/history/reading";
import { History } from "../../server/src/workbench/history/store";
import { Workspace } from "../../server/src/workspace/workspace";
import { temporaryFolder } from "../support/cli";
import { memoryHost } from "../support/fixture";

function opened() {
  const folder = temporaryFolder();
  cpSync(join(import.meta.dirname, "history"), folder, { recursive: true });
  const history = new History(folder);
  return {
    history,
    ids: readdirSync(folder).sort(),
    reader: new ResponseReader(history, new Workspace(memoryHost(new Map()))),
  };
}

test("the first release's entries open whole", async () => {
  const { history, reader, ids } = opened();
  expect(await history.list()).toMatchObject([{ verdict: "fault" }, { attachments: [{ bytes: 4 }] }]);
  expect(await reader.text(ids[0], "response")).toContain("<total>Größe</total>");
  expect(await reader.text(ids[1], "raw")).toContain("HTTP/1.1 500");
});

test("one of them that was cut short is called damaged", async () => {
  const { history, reader, ids } = opened();
  truncateSync(history.pathOf(ids[0], "response.txt"), 200);
  expect(await reader.text(ids[0], "response")).toContain("damaged");
  expect(await reader.problems(ids[0])).toEqual([]);
});

test("so is a new one whose text was changed, and kept its size", async () => {
  const { history, reader } = opened();
  const [old] = await history.list();
  const { id } = await history.add(50, async (id, addFile) => {
    for (const name of ["response.txt", "raw.txt"]) await addFile(name, "text");
    return { entry: { ...old, id } };
  });
  expect(await reader.text(id, "response")).toBe("text");
  writeFileSync(history.pathOf(id, "response.txt"), "\0\0\0\0");
  expect(await reader.text(id, "response")).toContain("damaged");
});
