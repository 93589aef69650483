import { nearestName } from "../base/nearest";
import { Failure, type Severity, type Strictness } from "../base/problem";
import { decodeText } from "../xml/decode";
import type { Host } from "./host";
import { childOf, folderOf, isFile, meaningsOf, pathOf } from "./uris";

export const PROJECT_FILE = "castile.json";

/** What the nearest `castile.json` says. The editor and the command line both follow it. */
export interface Project extends Strictness {
  /** Undefined where there is no such file. */
  readonly uri: string | undefined;
  readonly catalogs: readonly string[];
}

const NO_PROJECT: Project = { uri: undefined, catalogs: [] };
const KEYS = ["$schema", "strict", "rules", "catalogs"];
const SEVERITIES: readonly unknown[] = ["error", "warning", "information", "hint", "off"];

/** Finds and remembers the project file of each folder. */
export class Projects {
  private readonly byFolder = new Map<string, Promise<Project>>();

  constructor(private readonly host: Host) {}

  of(uri: string): Promise<Project> {
    return isFile(uri) ? this.inFolder(folderOf(uri)) : Promise.resolve(NO_PROJECT);
  }

  forget(): void {
    this.byFolder.clear();
  }

  private inFolder(folder: string): Promise<Project> {
    let project = this.byFolder.get(folder);
    if (!project) this.byFolder.set(folder, (project = this.find(folder)));
    return project;
  }

  private async find(folder: string): Promise<Project> {
    const uri = childOf(folder, PROJECT_FILE);
    const bytes = await this.host.read(uri);
    if (bytes) return readProject(decodeText(bytes).text, uri);
    return folderOf(folder) === folder ? NO_PROJECT : this.inFolder(folderOf(folder));
  }
}

async function readProject(text: string, uri: string): Promise<Project> {
  const { isObject, parseJson } = await import("./json");
  const refuse = (reason: string): never => {
    throw new Failure(`${pathOf(uri)} cannot be used: ${reason}`);
  };
  const json = parseJson(text, (reason) => refuse(`it ${reason}`));
  if (!isObject(json)) return refuse('write an object, such as { "rules": {} }.');
  for (const key of Object.keys(json).filter((name) => !KEYS.includes(name))) {
    const nearest = nearestName(key, KEYS);
    refuse(`"${key}" is not a setting. ${nearest ? `Did you mean "${nearest}"?` : "Use strict, rules or catalogs."}`);
  }
  const { strict, rules = {}, catalogs = [] } = json;
  if (strict !== undefined && typeof strict !== "boolean") return refuse('"strict" must be true or false.');
  if (!isObject(rules)) return refuse('"rules" must be an object, such as { "unreferenced": "off" }.');
  const [wrong] = Object.entries(rules).find(([, severity]) => !SEVERITIES.includes(severity)) ?? [];
  if (wrong !== undefined) return refuse(`the rule "${wrong}" must be one of: ${SEVERITIES.join(", ")}.`);
  if (!Array.isArray(catalogs) || !catalogs.every((path) => typeof path === "string")) {
    return refuse('"catalogs" must be a list of paths.');
  }
  const severities = rules as Record<string, Severity | "off">;
  return { uri, strict, severities, catalogs: catalogs.flatMap((path) => meaningsOf(path, uri).slice(0, 1)) };
}
