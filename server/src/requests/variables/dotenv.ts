import { Failure } from "../../base/problem";
import { childOf, folderOf, isFile, pathOf } from "../../workspace/uris";
import type { Workspace } from "../../workspace/workspace";
import { currentFile } from "../files";

const ENTRY = /^[ \t]*(?:export[ \t]+)?([\w.-]+)[ \t]*=[ \t]*(?:"((?:\\.|[^"\\])*)"|'([^']*)'|(.*))/gm;

/** From `.env.ENVIRONMENT` or else `.env`, in the nearest folder at or above the request file's that has either. */
export async function fromDotenv(
  workspace: Workspace,
  uri: string,
  environment: string | undefined,
  name: string,
): Promise<string> {
  const names = environment === undefined ? [".env"] : [`.env.${environment}`, ".env"];
  for (let below = uri; isFile(uri) && folderOf(below) !== below; below = folderOf(below)) {
    for (const fileName of names) {
      const file = await currentFile(workspace, childOf(folderOf(below), fileName));
      if (!file) continue;
      const [found, , double, single, bare = ""] =
        [...file.text.matchAll(ENTRY)].findLast(([, key]) => key === name) ?? [];
      if (found === undefined)
        throw new Failure(`{{$dotenv ${name}}} has no value. Add ${name}=… to ${pathOf(file.uri)}.`);
      return double?.replaceAll("\\n", "\n").replaceAll('\\"', '"') ?? single ?? bare.replace(/\s+#.*/, "").trim();
    }
  }
  throw new Failure(`{{$dotenv ${name}}} has no value. Put a file .env with ${name}=… beside the request file.`);
}
