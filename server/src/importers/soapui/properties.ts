// Follows SoapUI's properties through one file, and gives a template for each `${…}`. What a step sets is known to the
// steps after it, so transfers need no counterpart when the file is run: their targets simply use their sources.

import { LIMITS, megabytes } from "../../base/limits";
import { Failure } from "../../base/problem";
import { quoted } from "../../base/wording";
import type { Block, FileDraft } from "../drafts";
import { isSecretName } from "../secrets";
import { claimName, fitsVariable, literal, variableName } from "../templates";
import { Groovy, type Surroundings } from "./groovy";
import { translatedXPath, valueAt } from "./xpaths";

/** Where a name without an owner is looked for, after the script's context and the steps. */
const SCOPES = ["#TestCase", "#TestSuite", "#MockService", "#Project", "#Global"];
const DEEPEST = 20;

const keyOf = (owner: string, name: string): string => `${owner}#${name.trim().toLowerCase()}`;

export class Properties implements Surroundings {
  /** The request steps so far, by name. */
  readonly requests = new Map<string, Block>();
  private readonly values = new Map<string, { name: string; value: string }>();
  private readonly templates = new Map<string, string>();
  private readonly steps: string[] = [];
  private readonly taken: Set<string>;
  private depth = 0;
  /** The names, in lower case, of what has been read and of what has been set. */
  private readonly read: string[] = [];
  private readonly assigned = new Set<string>();
  /** The names that a property's text uses. SoapUI expands it at each use, so setting one of them changes it. */
  private readonly sources = new Map<string, readonly string[]>();

  /** `setElsewhere` has the project's and the suites' properties that other tests set, each with that test's file. */
  constructor(
    readonly file: FileDraft,
    project: ReadonlyMap<string, string>,
    private readonly setElsewhere = new Map<string, string>(),
  ) {
    this.taken = new Set([...file.output.shared.keys(), ...[...project.keys()].map(variableName)]);
    this.declare("#Project", project);
  }

  declare(owner: string, properties: ReadonlyMap<string, string>): void {
    if (!owner.startsWith("#")) this.steps.unshift(owner);
    for (const [name, value] of properties) this.values.set(keyOf(owner, name), { name, value });
  }

  set(owner: string, name: string, template: string): void {
    if (owner !== "" && !owner.startsWith("#") && !this.steps.includes(owner)) this.steps.unshift(owner);
    this.assigned.add(keyOf("", name));
    this.sources.delete(keyOf(owner, name));
    for (const [key, names] of this.sources) if (names.includes(keyOf("", name))) this.templates.delete(key);
    this.templates.set(keyOf(owner, name), template);
    if (owner.startsWith("#") && owner !== "#TestCase") this.setElsewhere.set(keyOf(owner, name), this.file.path);
  }

  newName(wanted: string): string {
    return claimName(variableName(wanted), this.taken);
  }

  /** A variable of the file. A random value in it stays the same for all its uses. */
  define(wanted: string, template: string): string {
    if (!fitsVariable(template)) return template;
    const name = this.newName(wanted);
    this.file.definitions.set(name, template);
    return `{{${name}}}`;
  }

  get(owner: string, name: string): string {
    const has = (one: string): boolean => this.templates.has(keyOf(one, name)) || this.values.has(keyOf(one, name));
    const holder = owner === "" ? (["", ...this.steps, ...SCOPES].find(has) ?? "#Global") : owner;
    const key = keyOf(holder, name);
    const template = this.templates.get(key) ?? this.firstUse(holder, key, name);
    this.templates.set(key, template);
    this.read.push(keyOf("", name), ...(this.sources.get(key) ?? []));
    return template;
  }

  expand(text: string): string {
    let [template, done] = ["", 0];
    for (let start; (start = text.indexOf("${", done)) >= 0;) {
      const end = endOfExpansion(text, start);
      if (end === undefined) break;
      // `$${a}` is how SoapUI spells the text `${a}`.
      const isEscaped = start > done && text[start - 1] === "$";
      template +=
        literal(text.slice(done, start)) +
        (isEscaped ? literal(text.slice(start + 1, end)) : this.expansion(text.slice(start + 2, end - 1)));
      done = end;
      if (template.length > LIMITS.entityCharacters)
        throw new Failure(
          `The project's properties expand past the limit of ${megabytes(LIMITS.entityCharacters)}. Remove some.`,
        );
    }
    return template + literal(text.slice(done));
  }

  /** What a step's request or response has at a path. Undefined where that cannot be said. */
  select(step: string, side: string, path: string, wanted?: string): string | undefined {
    const request = this.requests.get(step);
    if (!request) return undefined;
    if (/^(?:raw)?request$/i.test(side)) return valueAt(request.body, this.expand(path));
    const isJson = path.trim().startsWith("$") && !path.trim().startsWith("${");
    const selection = isJson ? `json ${literal(path.trim())}` : translatedXPath(this.expand(path), request.body);
    if (selection === undefined || !/^response/i.test(side)) return undefined;
    const known = request.directives.find((one) => one.startsWith("@capture ") && one.endsWith(` = ${selection}`));
    const name =
      known?.split(" ")[1] ??
      this.newName(wanted ?? /([\w-]+)(?:\[\d+\]|\/text\(\)|\W)*$/.exec(selection)?.[1] ?? "value");
    if (!known) request.directives.push(`@capture ${name} = ${selection}`);
    return `{{${name}}}`;
  }

  private expansion(inside: string): string {
    if (this.depth > DEEPEST) return this.unknown(inside);
    this.depth++;
    try {
      if (inside.startsWith("=")) return new Groovy(this).read(inside.slice(1))?.result ?? this.unknown(inside);
      const [, owner = "", name = "", path] = /^(?:(#\w+|[^#]+)#|#)?([^#]*)(?:#([^]*))?$/.exec(inside) ?? [];
      if (/^#(?:Env|System)$/.test(owner)) return `{{$env ${variableName(name)}}}`;
      const isMessage = /^(?:raw)?(?:request|response)/i.test(name) && this.requests.has(owner);
      if (isMessage) return this.select(owner, name, path ?? "") ?? this.unknown(inside);
      if (name.includes("${")) return this.unknown(inside);
      const value = this.get(SCOPES.find((scope) => scope.toLowerCase() === owner.toLowerCase()) ?? owner, name);
      return path === undefined ? value : (valueAt(value, this.expand(path)) ?? this.unknown(inside));
    } finally {
      this.depth--;
    }
  }

  /** It is left as a variable without a value, so that nothing is sent with a wrong one. */
  private unknown(inside: string): string {
    const name = this.newName("untranslated");
    this.file.giveUp("An expression could not be translated.", `Give {{${name}}} the value of this:`, `\${${inside}}`);
    return `{{${name}}}`;
  }

  private firstUse(owner: string, key: string, written: string): string {
    const { file } = this;
    const { name = written.trim(), value } = this.values.get(key) ?? {};
    const setter = this.setElsewhere.get(key);
    if (setter && setter !== file.path)
      file.giveUp(
        `The property ${quoted(name)} is set by another test.`,
        `Each file starts afresh, so copy that part of ${setter} here.`,
      );
    // A property that is made of itself is empty.
    this.templates.set(key, "");
    const from = this.read.length;
    const expanded = this.expand(value ?? "");
    const sources = [...new Set(this.read.splice(from))];
    this.sources.set(key, sources);
    const template = isSecretName(name)
      ? file.output.secrets.hide(expanded, name)
      : file.output.secrets.hideInAddress(expanded);
    if (!fitsVariable(template)) return template;
    const isOwn =
      sources.some((one) => this.assigned.has(one)) ||
      [...file.definitions.keys()].some((own) => template.includes(`{{${own}}}`));
    // SoapUI draws a property's random value anew at each use.
    if (/\{\{\$(?:random|uuid)/.test(template)) return template;
    if (value === undefined)
      file.todo(`The project has no value for ${quoted(name)}, so it is empty. Give {{${variableName(name)}}} one.`);
    if (isOwn || (owner !== "#Project" && owner !== "#Global")) return this.define(name, template);
    file.output.shared.set(variableName(name), template);
    this.taken.add(variableName(name));
    return `{{${variableName(name)}}}`;
  }
}

function endOfExpansion(text: string, start: number): number | undefined {
  for (let at = start + 1, depth = 0; at < text.length; at++) {
    if (text[at] === "{") depth++;
    else if (text[at] === "}" && --depth === 0) return at + 1;
  }
  return undefined;
}
