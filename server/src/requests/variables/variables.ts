import { randomInt, randomUUID } from "node:crypto";
import { LIMITS, megabytes } from "../../base/limits";
import { nearestName } from "../../base/nearest";
import { Failure } from "../../base/problem";
import { listOf } from "../../base/wording";
import { escapeAnywhere } from "../../xml/escape";
import { argumentNamed } from "../syntax/directives";
import type { Definition, Request, RequestFile, VariableUse } from "../syntax/model";
import { usesIn, usesInXml, type XmlUse } from "../syntax/words";
import { ENVIRONMENT_FILE, type EnvironmentValue } from "./environments";

export interface BuiltInVariable {
  readonly summary: string;
  /** What must follow its name. */
  readonly argument?: string;
}

export const BUILT_IN_VARIABLES: Readonly<Record<string, BuiltInVariable>> = {
  $uuid: { summary: "A new random UUID" },
  $isoTimestamp: { summary: "The time now, in UTC, as an xs:dateTime" },
  $timestamp: { summary: "The time now, in seconds since 1970" },
  $randomInt: { summary: "A random whole number from 0 to 999, or from MIN to below MAX" },
  $env: { summary: "A variable of the process's environment; masked in all output", argument: "NAME" },
  $secret: { summary: "From secret storage in the editor, from the environment on the command line", argument: "NAME" },
};

/** What REST Client and JetBrains' client call them. */
const ALIASES = new Map([
  ["$guid", "$uuid"],
  ["$random.uuid", "$uuid"],
  ["$processEnv", "$env"],
]);

const MOST_NESTING = 100;

/** XML 1.0 §2.2. */
const NOT_XML = /[^\t\n\r -\uFFFD]/;

/** Where values come from, besides the file. */
export interface Sources {
  /** Captures and `--var`, which come before the file's own and are taken as they are. */
  readonly given: ReadonlyMap<string, string>;
  readonly environment: ReadonlyMap<string, EnvironmentValue>;
  /** Fails where there is none. */
  secret(kind: "$secret" | "$env" | "private", name: string, value?: string): Promise<string>;
  /** The values of definitions that call on chance or the clock. They hold for as long as this map does. */
  readonly drawn: Map<string, string>;
}

/** Makes a value safe at its place. `before` is the text that precedes the variable. */
export type Escape = (value: string, before: () => string) => string;

/** Why a variable that starts with `$` cannot be given a value, whatever the circumstances. */
export function defectOfBuiltIn({ name, argument }: VariableUse): { message: string; nearest?: string } | undefined {
  const known = BUILT_IN_VARIABLES[ALIASES.get(name.text) ?? name.text];
  if (known?.argument && argument === "") return { message: `${name.text} needs a name: {{${name.text} NAME}}.` };
  if (known) return undefined;
  const names = Object.keys(BUILT_IN_VARIABLES);
  const nearest = nearestName(name.text, names);
  const advice = nearest ? `Did you mean ${nearest}?` : `Those are ${listOf(names, "and")}.`;
  return { message: `${name.text} is not a built-in variable. ${advice}`, nearest };
}

/** The last definition before the end of the request, or else the first after it. */
export function definitionOf(file: RequestFile, name: string, offset: number): Definition | undefined {
  const all = file.variables.filter((definition) => definition.name.text === name);
  return all.findLast(({ start }) => start < offset) ?? all[0];
}

/** The names that a request captures. */
export function capturedBy({ directives }: Request): string[] {
  return directives.flatMap((one) => (one.name === "capture" && argumentNamed(one, "NAME")?.text) || []);
}

/** The variables of one request. Each method fails where one has no value. */
export class Variables {
  private readonly values = new Map<string, string>();

  constructor(
    private readonly file: RequestFile,
    private readonly request: Request,
    private readonly sources: Sources,
  ) {}

  expand(text: string, escape: Escape = (value) => value): Promise<string> {
    return this.replace(text, usesIn(text), [], (value, { start }) => escape(value, () => text.slice(0, start)));
  }

  /** No value can end its element, its attribute or its CDATA section. Comments stay as they are. */
  expandXml(text: string): Promise<string> {
    return this.replace(text, usesInXml(text), [], (value, { start, inCdata, name }: XmlUse) => {
      if (NOT_XML.test(value)) {
        throw new Failure(
          `{{${name.text}}} holds a control character, which XML cannot carry. Remove it, or send base64.`,
        );
      }
      if (inCdata) return /[\]>\r]/.test(value) ? `]]>${escapeAnywhere(value)}<![CDATA[` : value;
      const inTag = /[\t\n]/.test(value) && text.lastIndexOf("<", start) > text.lastIndexOf(">", start);
      const escaped = escapeAnywhere(value);
      return inTag ? escaped.replace(/[\t\n]/g, (space) => `&#${space.charCodeAt(0)};`) : escaped;
    });
  }

  private async replace<Use extends VariableUse>(
    text: string,
    uses: readonly Use[],
    within: readonly string[],
    escape: (value: string, use: Use) => string,
  ): Promise<string> {
    const limit = within.length > 0 ? LIMITS.entityCharacters : LIMITS.envelopeBytes;
    let result = "";
    let done = 0;
    for (const use of uses) {
      const value = escape(await this.valueOf(use, within), use);
      if (result.length + value.length > limit) {
        throw new Failure(
          `{{${within[0] ?? use.name.text}}} expands past the limit of ${megabytes(limit)}. Shorten it.`,
        );
      }
      result += text.slice(done, use.start) + value;
      done = use.end;
    }
    return result + text.slice(done);
  }

  private async valueOf(use: VariableUse, within: readonly string[]): Promise<string> {
    const name = use.name.text;
    if (name.startsWith("$")) return this.builtIn(use, within);
    const known = this.sources.given.get(name) ?? this.values.get(name);
    if (known !== undefined) return known;
    if (within.includes(name)) throw new Failure(`{{${name}}} is defined by itself. Give it a value of its own.`);
    if (within.length >= MOST_NESTING) {
      throw new Failure(
        `{{${within[0]}}} passes the limit of ${MOST_NESTING} variables inside each other. Flatten it.`,
      );
    }
    const defined = definitionOf(this.file, name, this.request.end)?.value.text;
    const outside = defined === undefined ? this.sources.environment.get(name) : undefined;
    const written = defined ?? outside?.value;
    if (written === undefined) throw new Failure(this.whyUnknown(name));
    const expanded = await this.replace(written, usesIn(written), [...within, name], (value) => value);
    const value = outside?.secret ? await this.sources.secret("private", name, expanded) : expanded;
    this.values.set(name, value);
    return value;
  }

  private async builtIn(use: VariableUse, within: readonly string[]): Promise<string> {
    const defect = defectOfBuiltIn(use);
    if (defect) throw new Failure(defect.message);
    const name = ALIASES.get(use.name.text) ?? use.name.text;
    if (name === "$secret" || name === "$env") return this.sources.secret(name, use.argument);
    if (within.length === 0) return draw(name, use.argument);
    const key = `${within.at(-1)} ${use.start} ${name}`;
    const value = this.sources.drawn.get(key) ?? draw(name, use.argument);
    this.sources.drawn.set(key, value);
    return value;
  }

  private whyUnknown(name: string): string {
    const { file, sources } = this;
    const capturing = file.requests.find((request) => capturedBy(request).includes(name));
    if (capturing) {
      const which = capturing.name ?? capturing.title?.text;
      return `{{${name}}} has not been captured. First send ${which ? `"${which}"` : "the request"}, which captures it.`;
    }
    const names = [
      ...file.variables.map((one) => one.name.text),
      ...sources.given.keys(),
      ...sources.environment.keys(),
    ];
    const nearest = nearestName(name, names);
    const advice = `Add "@${name} = …" to the file, or choose an environment of ${ENVIRONMENT_FILE} that has it.`;
    return `{{${name}}} has no value. ${nearest ? `Did you mean {{${nearest}}}?` : advice}`;
  }
}

function draw(name: string, argument: string): string {
  if (name === "$uuid") return randomUUID();
  if (name === "$isoTimestamp") return new Date().toISOString();
  if (name === "$timestamp") return String(Math.floor(Date.now() / 1000));
  const [, least, most] = /^(-?\d{1,14})\s+(-?\d{1,14})$/.exec(argument || "0 1000") ?? [];
  if (Number(least) < Number(most)) return String(randomInt(Number(least), Number(most)));
  throw new Failure("$randomInt takes two whole numbers, the smaller first: {{$randomInt 1 100}}.");
}
