import { createHash } from "node:crypto";
import { existsSync } from "node:fs";
import { mkdir, mkdtemp, readdir, readFile, rename, rm } from "node:fs/promises";
import { join } from "node:path";
import { cacheFolder } from "../../scripts/machine.mjs";

export const sources = join(import.meta.dirname, "src");

/** The files of src/FOLDER that end in one of the extensions. */
export async function sourceFiles(folder, ...extensions) {
  const names = await readdir(join(sources, folder));
  return names
    .filter((name) => extensions.some((end) => name.endsWith(end)))
    .map((name) => join(sources, folder, name));
}

/** The folder that `compile` has filled. It is kept until one of the files changes. */
export async function compiled(name, files, compile) {
  const hash = createHash("sha256");
  for (const file of files) hash.update(await readFile(file));
  const cache = cacheFolder("peers");
  const folder = join(cache, `${name}-${hash.digest("hex").slice(0, 12)}`);
  if (existsSync(folder)) return folder;

  await mkdir(cache, { recursive: true });
  const draft = await mkdtemp(join(cache, "draft-"));
  try {
    await compile(draft);
    await rename(draft, folder);
  } catch (error) {
    const anotherWorkerWon = existsSync(folder);
    if (!anotherWorkerWon) throw error;
  } finally {
    await rm(draft, { recursive: true, force: true });
  }
  return folder;
}
