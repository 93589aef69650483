// Reads castile.json.

import { nearestName } from "../base/nearest";
import { Failure, type Severity, type Strictness } from "../base/problem";
import { pathMatcher } from "../base/wildcards";
import { listOf } from "../base/wording";
import type { XsdVersion } from "../symbols/model";
import { decodeText } from "../xml/decode";
import type { Host } from "./host";
import { childOf, folderOf, isFile, meaningsOf, pathOf } from "./uris";

export const PROJECT_FILE = "castile.json";

/** What the nearest `castile.json` says. The editor and the command line both follow it. */
export interface Project extends Strictness {
  /** Undefined where there is no such file. */
  readonly uri: string | undefined;
  readonly catalogs: readonly string[];
  readonly xsd?: XsdVersion;
  /** The schemas of XML files, by their paths from the project's folder. */
  readonly schemas?: readonly { readonly matches: (path: string) => boolean; readonly uri: string }[];
  /** The reasons why `castile diff` is to let changes pass, by their ids. */
  readonly accepted?: ReadonlyMap<string, string>;
}

const NO_PROJECT: Project = { uri: undefined, catalogs: [] };
const KEYS = ["$schema", "strict", "rules", "catalogs", "xsd", "schemas", "accepted"];
const SEVERITIES: readonly unknown[] = ["error", "warning", "information", "hint", "off"];

/** Finds and remembers the project file of each folder. */
export class Projects {
  private readonly byFolder = new Map<string, Promise<Project>>();

  constructor(private readonly host: Host) {}

  of(uri: string): Promise<Project> {
    return isFile(uri) ? this.inFolder(folderOf(uri)) : Promise.resolve(NO_PROJECT);
  }

  /** The schema that the project binds an XML file to. Of several patterns, the last counts. */
  async schemaOf(uri: string): Promise<string | undefined> {
    const { uri: own, schemas } = await this.of(uri);
    if (own === undefined || !schemas?.length) return undefined;
    const path = decodeURIComponent(uri.slice(folderOf(own).length)).replace(/^\//, "");
    return schemas.findLast(({ matches }) => matches(path))?.uri;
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
    refuse(`"${key}" is not a setting. ${nearest ? `Did you mean "${nearest}"?` : `Use ${listOf(KEYS.slice(1))}.`}`);
  }
  const { strict, rules = {}, catalogs = [], schemas = {}, accepted = {}, xsd } = json;
  if (xsd !== undefined && xsd !== "1.0" && xsd !== "1.1") return refuse('"xsd" must be "1.0" or "1.1", in quotes.');
  if (strict !== undefined && typeof strict !== "boolean") return refuse('"strict" must be true or false.');
  if (!isObject(rules)) return refuse('"rules" must be an object, such as { "unreferenced": "off" }.');
  const [wrong] = Object.entries(rules).find(([, severity]) => !SEVERITIES.includes(severity)) ?? [];
  if (wrong !== undefined) return refuse(`the rule "${wrong}" must be one of: ${SEVERITIES.join(", ")}.`);
  if (!Array.isArray(catalogs) || !catalogs.every((path) => typeof path === "string")) {
    return refuse('"catalogs" must be a list of paths.');
  }
  if (!isObject(schemas) || !Object.values(schemas).every((path) => typeof path === "string" && path !== ""))
    return refuse('"schemas" must give each pattern a path, as in { "invoices/*.xml": "xsd/invoice.xsd" }.');
  const bindings = Object.entries(schemas).map(([pattern, path]) => ({
    matches: pathMatcher(pattern),
    uri: meaningsOf(path as string, uri)[0] ?? "",
  }));
  if (!isObject(accepted) || !Object.values(accepted).every((reason) => typeof reason === "string" && reason.trim()))
    return refuse('"accepted" must give each change a reason, as in { "element-removed:Order/fax": "Never used." }.');
  const severities = rules as Record<string, Severity | "off">;
  return {
    uri,
    strict,
    xsd,
    severities,
    schemas: bindings,
    accepted: new Map(Object.entries(accepted as Record<string, string>)),
    catalogs: catalogs.flatMap((path) => meaningsOf(path, uri).slice(0, 1)),
  };
}
