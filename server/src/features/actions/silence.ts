import { writeAtomically } from "../../workspace/files";
import { withJsonValue } from "../../workspace/json";
import { PROJECT_FILE } from "../../workspace/project";
import { childOf, folderOf, pathOf } from "../../workspace/uris";
import type { Workspace } from "../../workspace/workspace";
import { decodeText } from "../../xml/decode";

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
  const silenced = withJsonValue(text, ["rules", code], "off");
  await writeAtomically(pathOf(project), silenced, { overwrite: true });
  await workspace.changedOnDisk(project);
  return project;
}
