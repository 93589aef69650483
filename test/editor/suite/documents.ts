import { setTimeout } from "node:timers/promises";
import { Uri, window, workspace } from "vscode";

/** Writes a file into the workspace, which starts as a copy of examples/, and shows it. */
export async function openNewFile(name: string, text: string) {
  const uri = Uri.joinPath(workspace.workspaceFolders[0].uri, name);
  await workspace.fs.writeFile(uri, Buffer.from(text));
  return window.showTextDocument(uri);
}

/** Repeats `check` until it stops throwing. After a minute, its error is the test's. */
export async function eventually<T>(check: () => T | PromiseLike<T>): Promise<T> {
  const deadline = Date.now() + 60_000;
  for (;;) {
    try {
      return await check();
    } catch (error) {
      if (Date.now() > deadline) throw error;
      await setTimeout(50);
    }
  }
}
