import { lineEndOf } from "../../base/lines";
import { writeAtomically } from "../../workspace/files";
import { plainJson } from "../../workspace/json";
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
  const silenced = plainJson(text) === text ? rewritten(text, code) : amended(text, code);
  await writeAtomically(pathOf(project), silenced, { overwrite: true });
  await workspace.changedOnDisk(project);
  return project;
}

function rewritten(text: string, code: string): string {
  const settings = JSON.parse(text.trim() || "{}") as { rules?: object };
  const indent = /^[ \t]+/m.exec(text)?.[0] ?? 2;
  const json = JSON.stringify({ ...settings, rules: { ...settings.rules, [code]: "off" } }, undefined, indent);
  return `${json}\n`.replaceAll("\n", lineEndOf(text));
}

/** For a file with comments, which rewriting would lose. A trailing comma does no harm in it. */
export function amended(text: string, code: string): string {
  const plain = plainJson(text);
  const entry = `${JSON.stringify(code)}: "off"`;
  const own = [...plain.matchAll(/"([^"]*)"\s*:\s*"\w+"/g)].findLast(([, name]) => name === code);
  if (own) return text.slice(0, own.index) + entry + text.slice(own.index + own[0].length);
  const rules = /"rules"\s*:\s*\{/.exec(plain);
  const at = rules ? rules.index + rules[0].length : plain.indexOf("{") + 1;
  if (at === 0) return `${text}${lineEndOf(text)}{ "rules": { ${entry} } }`;
  return `${text.slice(0, at)} ${rules ? entry : `"rules": { ${entry} }`},${text.slice(at)}`;
}
