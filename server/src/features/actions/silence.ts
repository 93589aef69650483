import { writeAtomically } from "../../workspace/files";
import { PROJECT_FILE } from "../../workspace/project";
import { childOf, folderOf, pathOf } from "../../workspace/uris";
import type { Workspace } from "../../workspace/workspace";
import { decodeText } from "../../xml/decode";
import { lineEndOf } from "../../xml/lines";

/** Turns a rule off in the project file that applies to `uri`. Without one, it makes one in the workspace's folder. */
export async function silenceRule(
  workspace: Workspace,
  uri: string,
  code: string,
  folders: readonly string[],
): Promise<string> {
  const folder = folders.find((candidate) => uri.startsWith(`${candidate}/`)) ?? folderOf(uri);
  const project = (await workspace.projects.of(uri)).uri ?? childOf(folder, PROJECT_FILE);
  const { text } = decodeText((await workspace.host.read(project)) ?? new Uint8Array());
  const settings = JSON.parse(text.trim() || "{}") as { rules?: object };
  const json = JSON.stringify(
    { ...settings, rules: { ...settings.rules, [code]: "off" } },
    undefined,
    /^[ \t]+/m.exec(text)?.[0] ?? 2,
  );
  await writeAtomically(pathOf(project), `${json}\n`.replaceAll("\n", lineEndOf(text)), { overwrite: true });
  await workspace.changedOnDisk(project);
  return project;
}
