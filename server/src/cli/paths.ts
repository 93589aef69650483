import { statSync } from "node:fs";
import { Failure } from "../base/problem";
import { listOf } from "../base/wording";
import { disk, filesBelow } from "../workspace/host";
import { isFile, pathOf, uriOfArgument } from "../workspace/uris";
import { displayName } from "./output";

export interface NamedFile {
  readonly uri: string;
  /** The PATH that led to it. A URL there may hold a password. */
  readonly argument: string;
  /** For output: a path as the user wrote it, or as it was found in a folder. */
  readonly name: string;
}

/**
 * The files that PATH arguments name, in order. A folder stands for the files below it with one of the extensions,
 * and for the `.xml` files that `takesXml` accepts.
 */
export async function filesNamedBy(
  paths: readonly string[],
  extensions: readonly string[],
  takesXml?: (uri: string) => Promise<boolean>,
): Promise<NamedFile[]> {
  const files: NamedFile[] = [];
  for (const argument of paths) {
    const uri = uriOfArgument(argument);
    const name = isFile(uri) ? argument : uri;
    if (!isFile(uri) || !isFolder(pathOf(uri))) {
      files.push({ uri, argument, name });
      continue;
    }
    const named = (more: string): RegExp => new RegExp(`\\.(?:${extensions.join("|")}${more})$`, "i");
    const wanted = named("");
    const found: string[] = [];
    for (const file of await filesBelow(disk, uri, named(takesXml ? "|xml" : "")))
      if (wanted.test(file) || (await takesXml?.(file))) found.push(file);
    if (found.length === 0) {
      throw new Failure(
        `${name} has no ${listOf(extensions.map((extension) => `.${extension}`))} file. Name another folder.`,
      );
    }
    for (const file of found) files.push({ uri: file, argument, name: displayName(file) });
  }
  return files;
}

function isFolder(path: string): boolean {
  try {
    return statSync(path).isDirectory();
  } catch {
    // Reading it as a file will say why.
    return false;
  }
}
