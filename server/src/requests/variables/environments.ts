import { nearestName } from "../../base/nearest";
import { Failure } from "../../base/problem";
import { listOf, quoted } from "../../base/wording";
import type { TextFile } from "../../workspace/documents";
import { isObject, parseJson } from "../../workspace/json";
import { childOf, folderOf, isFile, pathOf } from "../../workspace/uris";
import type { Workspace } from "../../workspace/workspace";
import { currentFile } from "../files";

export const ENVIRONMENT_FILE = "http-client.env.json";
export const PRIVATE_ENVIRONMENT_FILE = "http-client.private.env.json";

/** Its values hold in every environment, and where none is chosen. */
const SHARED = "$shared";

export interface EnvironmentValue {
  readonly environment: string;
  readonly name: string;
  readonly value: string;
  /** From the private file. */
  readonly secret: boolean;
  readonly uri: string;
}

export interface Environments {
  /** Those that can be chosen. */
  readonly names: readonly string[];
  /** The public file's, then the private file's. */
  readonly values: readonly EnvironmentValue[];
}

/** From the nearest folder, at or above a request file's, that has an environment file. Fails where one has an error. */
export async function environmentsFor(workspace: Workspace, uri: string): Promise<Environments> {
  for (let below = uri; isFile(uri) && folderOf(below) !== below; below = folderOf(below)) {
    const names = [ENVIRONMENT_FILE, PRIVATE_ENVIRONMENT_FILE];
    const files = await Promise.all(names.map((name) => currentFile(workspace, childOf(folderOf(below), name))));
    const read = files.flatMap((file, index) => (file ? readEnvironments(file, index === 1) : []));
    if (read.length === 0) continue;
    return { names: [...new Set(read.flatMap((one) => one.names))], values: read.flatMap((one) => one.values) };
  }
  return { names: [], values: [] };
}

/** By variable. Fails where there is no such environment. */
export function valuesIn({ names, values }: Environments, chosen: string | undefined): Map<string, EnvironmentValue> {
  if (chosen !== undefined && !names.includes(chosen)) {
    const nearest = nearestName(chosen, names);
    const known =
      names.length > 0 ? `Choose ${listOf(names)}.` : `Define it in ${ENVIRONMENT_FILE}, beside the request.`;
    throw new Failure(`There is no environment ${quoted(chosen)}. ${nearest ? `Did you mean "${nearest}"?` : known}`);
  }
  const inOrder = [SHARED, chosen].flatMap((wanted) => values.filter(({ environment }) => environment === wanted));
  return new Map(inOrder.map((value) => [value.name, value]));
}

function readEnvironments(file: TextFile, secret: boolean): Environments {
  const json = parseLeniently(file);
  const entries = isObject(json) ? Object.entries(json).filter(([name]) => name !== "$schema") : undefined;
  if (!entries?.every(([, variables]) => isObject(variables))) {
    const shape = '{ "dev": { "host": "localhost" } }';
    throw new Failure(`${pathOf(file.uri)} must give each environment an object of variables, as in ${shape}.`);
  }
  const values = entries.flatMap(([environment, variables]) => {
    const pending = Object.entries(variables as Record<string, unknown>);
    const found: EnvironmentValue[] = [];
    for (const [name, value] of pending) {
      if (typeof value === "string") found.push({ environment, name, value, secret, uri: file.uri });
      if (isObject(value)) for (const [key, inner] of Object.entries(value)) pending.push([`${name}.${key}`, inner]);
    }
    return found;
  });
  return { names: entries.map(([name]) => name).filter((name) => name !== SHARED), values };
}

const STRING_COMMENT_OR_SCALAR = /"(?:[^"\\\r\n]|\\.)*"?|\/\/.*|\/\*[^]*?(?:\*\/|$)|-?\d[\d.eE+-]*|\b(?:true|false)\b/g;

/** Numbers keep their digits, as strings: 1.10 and a long account number stay. */
export function parseLeniently({ uri, text }: TextFile): unknown {
  const strings = text.replace(STRING_COMMENT_OR_SCALAR, (token) => (/^["/]/.test(token) ? token : `"${token}"`));
  return parseJson(strings, (reason) => {
    throw new Failure(`${pathOf(uri)} ${reason}`);
  });
}
