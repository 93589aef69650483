import { LIMITS, megabytes } from "../../base/limits";
import { firstIndexWhere, groupedBy } from "../../base/lists";
import { nearestName } from "../../base/nearest";
import { Failure } from "../../base/problem";
import { escapeAnywhere } from "../../xml/escape";
import { argumentNamed } from "../syntax/directives";
import type { Definition, Request, RequestFile, VariableUse } from "../syntax/model";
import { usesIn, usesInXml, type XmlUse } from "../syntax/words";
import { builtInFor } from "./built-ins";
import { ENVIRONMENT_FILE, type EnvironmentValue } from "./environments";
import { defectOfReference, type Reference, referenceIn } from "./references";

const MOST_NESTING = 100;

/** XML 1.0 §2.2. */
const NOT_XML = /[^\t\n\r -\uFFFD]/;

export interface Values {
  get(name: string): string | undefined;
  keys(): Iterable<string>;
}

/** Where values come from, besides the file. */
export interface Sources {
  /** The file's captures and `--var`, which come before its definitions and are taken as they are. */
  readonly given: Values;
  /** Other files' captures, which come after its definitions. */
  readonly borrowed?: Values;
  readonly environment: ReadonlyMap<string, EnvironmentValue>;
  /** The environment `$shared` alone. */
  readonly shared?: ReadonlyMap<string, EnvironmentValue>;
  /** For `@prompt`. Undefined where there is nobody to ask. */
  readonly ask?: (name: string, question: string | undefined) => Promise<string | undefined>;
  /** Reads an earlier exchange. */
  readonly recall?: (reference: Reference) => Promise<string>;
  /** Fails where there is none. */
  secret(kind: "$secret" | "$env" | "$dotenv" | "private", name: string, value?: string): Promise<string>;
  /** The values of definitions that call on chance or the clock. They hold for as long as this map does. */
  readonly drawn: Map<string, string>;
}

/** Makes a value safe at its place. `before` is the text that precedes the variable. */
export type Escape = (value: string, before: () => string) => string;

/** The last definition before the end of the request, or else the first after it. */
export function definitionOf(file: RequestFile, name: string, offset: number): Definition | undefined {
  let byName = definitions.get(file);
  if (!byName) definitions.set(file, (byName = groupedBy(file.variables, (definition) => definition.name.text)));
  const all = byName.get(name) ?? [];
  return all[firstIndexWhere(all, ({ start }) => start >= offset) - 1] ?? all[0];
}

const definitions = new WeakMap<RequestFile, Map<string, Definition[]>>();

/** The names that a request captures. */
export function capturedBy(request: Request): string[] {
  return namesIn(request, "capture");
}

/** The names that a request asks for. */
export function promptedBy(request: Request): string[] {
  return namesIn(request, "prompt");
}

function namesIn({ directives }: Request, directive: string): string[] {
  return directives.flatMap((one) => (one.name === directive && argumentNamed(one, "NAME")?.text) || []);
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
      const plain = await this.valueOf(use, within);
      const value = use.isEncoded ? percentEncoded(plain) : escape(plain, use);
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
    const value = this.sources.given.get(name) ?? this.values.get(name) ?? (await this.lookUp(name, within));
    this.values.set(name, value);
    return value;
  }

  private async lookUp(name: string, within: readonly string[]): Promise<string> {
    const { file, request, sources } = this;
    const prompt = request.directives.find((one) => one.name === "prompt" && argumentNamed(one, "NAME")?.text === name);
    const answer = prompt && (await sources.ask?.(name, argumentNamed(prompt, "QUESTION")?.text));
    if (answer !== undefined) return answer;
    const defined = definitionOf(file, name, request.end)?.value.text;
    if (defined !== undefined) return this.nested(name, defined, within);
    const [borrowed, outside] = [sources.borrowed?.get(name), sources.environment.get(name)];
    if (borrowed !== undefined) return borrowed;
    if (outside) return this.fromEnvironment(name, outside, within);
    if (prompt)
      throw new Failure(`{{${name}}} has no value, and nobody can be asked. Give it with --var ${name}=VALUE.`);
    const reference = referenceIn(name);
    if (!reference || !sources.recall) throw new Failure(this.whyUnknown(name));
    const defect = defectOfReference(file, reference);
    return sources.recall(reference).catch((error: unknown) => {
      throw error instanceof Failure ? new Failure(`{{${name}}} has no value. ${defect ?? error.message}`) : error;
    });
  }

  private async fromEnvironment(label: string, outside: EnvironmentValue, within: readonly string[]): Promise<string> {
    const value = await this.nested(label, outside.value, within);
    return outside.secret ? this.sources.secret("private", outside.name, value) : value;
  }

  private async nested(name: string, written: string, within: readonly string[]): Promise<string> {
    if (within.includes(name)) throw new Failure(`{{${name}}} is defined by itself. Give it a value of its own.`);
    if (within.length >= MOST_NESTING) {
      throw new Failure(
        `{{${within[0]}}} passes the limit of ${MOST_NESTING} variables inside each other. Flatten it.`,
      );
    }
    return this.replace(written, usesIn(written), [...within, name], (value) => value);
  }

  private async builtIn(use: VariableUse, within: readonly string[]): Promise<string> {
    const { name, draw } = builtInFor(use);
    const { argument } = use;
    if (name === "$secret" || name === "$env" || name === "$dotenv") {
      // With a %, the variable of that name says which one is meant.
      const wanted = argument.startsWith("%")
        ? await this.nested(argument, `{{${argument.slice(1)}}}`, within)
        : argument;
      return this.sources.secret(name, wanted);
    }
    if (!draw) {
      const shared = this.sources.shared?.get(argument);
      if (shared) return this.fromEnvironment(`${name} ${argument}`, shared, within);
      throw new Failure(`{{${name} ${argument}}} has no value. Add it to "$shared" in ${ENVIRONMENT_FILE}.`);
    }
    if (within.length === 0) return draw(argument);
    const key = `${within.at(-1)} ${use.start} ${name} ${argument}`;
    const value = this.sources.drawn.get(key) ?? (await draw(argument));
    this.sources.drawn.set(key, value);
    return value;
  }

  private whyUnknown(name: string): string {
    const { file, sources } = this;
    const capturing = file.requests.find((request) => capturedBy(request).includes(name));
    if (capturing) {
      const which = capturing.name ?? capturing.title?.text;
      return `{{${name}}} has not been captured in this environment. First send ${which ? `"${which}"` : "the request"}, which captures it.`;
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

export function percentEncoded(value: string): string {
  // Through bytes, since no address can hold half of a surrogate pair.
  return encodeURIComponent(Buffer.from(value).toString());
}
