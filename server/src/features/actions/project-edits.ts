// Changes to castile.json.
import type { XsdVersion } from "../../symbols/model";
import { writeAtomically } from "../../workspace/files";
import { withJsonValue } from "../../workspace/json";
import { PROJECT_FILE } from "../../workspace/project";
import { childOf, folderOf, locationOf, pathOf } from "../../workspace/uris";
import type { Workspace } from "../../workspace/workspace";
import { decodeText } from "../../xml/decode";

/** Turns a rule off for `uri`. Gives the project file. */
export function silenceRule(
  workspace: Workspace,
  uri: string,
  code: string,
  folders: readonly string[],
): Promise<string> {
  return changeProject(workspace, uri, folders, (text) => withJsonValue(text, ["rules", code], "off"));
}

/** Binds an XML file, or all in its folder, to a schema. Gives the project file. */
export function bindInProject(
  workspace: Workspace,
  { uri, schema, wholeFolder }: { uri: string; schema: string; wholeFolder: boolean },
  folders: readonly string[],
): Promise<string> {
  return changeProject(workspace, uri, folders, (text, project) => {
    const path = decodeURIComponent(uri.slice(folderOf(project).length)).replace(/^\//, "");
    const pattern = (path.includes("/") ? path : `./${path}`).replace(/[^/]*$/, (name) =>
      wholeFolder ? `*${/\.\w+$/.exec(name)?.[0] ?? ""}` : name,
    );
    // The last pattern counts, so one that is there already moves to the end.
    const without = text.includes(JSON.stringify(pattern))
      ? withJsonValue(text, ["schemas", pattern], undefined)
      : text;
    return withJsonValue(without, ["schemas", pattern], locationOf(schema, project));
  });
}

/** Without a version, the contracts decide. Gives the project file. */
export function chooseXsdVersion(
  workspace: Workspace,
  { uri, version }: { uri: string; version: XsdVersion | undefined },
  folders: readonly string[],
): Promise<string> {
  return changeProject(workspace, uri, folders, (text) => withJsonValue(text, ["xsd"], version));
}

/** Changes the project file that applies to `uri`. Without one, it makes one in the workspace's folder. */
async function changeProject(
  workspace: Workspace,
  uri: string,
  folders: readonly string[],
  change: (text: string, project: string) => string,
): Promise<string> {
  const folder = folders.find((candidate) => uri.startsWith(`${candidate}/`)) ?? folderOf(uri);
  const project = (await workspace.projects.of(uri)).uri ?? childOf(folder, PROJECT_FILE);
  const { text } = decodeText((await workspace.host.read(project)) ?? new Uint8Array());
  await writeAtomically(pathOf(project), change(text, project), { overwrite: true });
  await workspace.changedOnDisk(project);
  return project;
}
