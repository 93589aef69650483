// A request file or an answer file that is being put together, and how it is written.

import { posix } from "node:path";
import { quoted } from "../base/wording";
import { asWord } from "../requests/syntax/words";
import { type Output, TODO } from "./output";
import { isWellFormed, literal, onOneLine, written, writtenAsXml } from "./templates";

/** One request or answer. All its texts are templates. */
export interface Block {
  readonly title: string;
  /** Whole lines, each with its "#". */
  readonly comments: string[];
  /** Without the "# ". */
  readonly directives: string[];
  /** The request line, or the status line. */
  line: string;
  readonly headers: (readonly [name: string, value: string])[];
  body: string;
  /** Variables that get these values from here on. */
  readonly definitions?: ReadonlyMap<string, string>;
}

export class FileDraft {
  readonly definitions = new Map<string, string>();
  private readonly blocks: Block[] = [];
  /** For the next block, or for the file's end. */
  private comments: string[] = [];
  private skipReasons = new Set<string>();
  private readonly told = new Set<string>();

  constructor(
    readonly output: Output,
    readonly path: string,
  ) {}

  /** How this file names another of the import. */
  pathTo(other: string): string {
    const path = posix.relative(`/${posix.dirname(this.path)}`, `/${other}`);
    return asWord(path.startsWith("../") ? path : `./${path}`);
  }

  methodFor(stored: string): string {
    const method = stored.trim().toUpperCase() || "GET";
    if (/^[A-Z]+$/.test(method)) return method;
    this.giveUp(`The method ${literal(quoted(stored))} is none of HTTP's.`, "Write the right one in place of POST.");
    return "POST";
  }

  todo(advice: string): void {
    if (this.told.size < this.told.add(advice).size) this.comments.push(TODO + onOneLine(advice));
  }

  /** Its lines can be neither directives nor items of the report. */
  comment(text: string, indent = ""): void {
    const lines = this.output.secrets
      .maskScript(text)
      .trim()
      .split(/\r\n?|[\n\u0085\u2028\u2029]/);
    for (const line of lines)
      this.comments.push(`# ${indent}${literal(line.replace(/^(?=\s*@|TODO: )/, "· "))}`.trimEnd());
  }

  /** For what would change a test's verdict, and cannot be brought over. The test is then skipped, and never passes. */
  giveUp(what: string, advice: string, script?: string): void {
    this.skipReasons.add(what);
    this.comments.push(TODO + onOneLine(`${what} ${advice}`));
    if (script) this.comment(script, "  ");
  }

  /** For a script that many requests inherit. Only the first has its text. */
  giveUpOnce(what: string, advice: string, script?: string): void {
    if (this.told.size < this.told.add(what + script).size) this.giveUp(what, advice, script);
    else this.skipReasons.add(what);
  }

  /** What is given up meanwhile does not skip the file. Gives the first reason. */
  tolerate(work: () => unknown): string | undefined {
    const outer = this.skipReasons;
    this.skipReasons = new Set();
    work();
    const [reason] = this.skipReasons;
    this.skipReasons = outer;
    return reason;
  }

  /** It takes the comments that were made since the last one. */
  add(block: Omit<Block, "comments">): Block {
    const added = { ...block, comments: this.comments };
    this.comments = [];
    this.blocks.push(added);
    return added;
  }

  finish({ isTest = false } = {}): void {
    const [reason, ...more] = isTest ? this.skipReasons : [];
    const skip = reason ?? (isTest && this.blocks.length === 0 ? "It has no request." : undefined);
    const parts = [
      [...this.definitions].map(([name, value]) => `@${name} = ${written(value)}`.trimEnd()),
      skip === undefined
        ? []
        : [`# @skip ${written(literal(written(onOneLine(skip), "{")))}${more.length > 0 ? " See each TODO." : ""}`],
      ...this.blocks.map((block) => this.linesOf(block)),
      this.comments.length > 0 && this.blocks.length > 0 ? ["###"] : [],
      this.comments.map((line) => written(line)),
    ];
    this.output.put(
      this.path,
      `${parts.flatMap((lines) => (lines.length > 0 ? lines.join("\n") : [])).join("\n\n")}\n`,
    );
  }

  private linesOf({
    title,
    comments,
    directives,
    line,
    headers,
    body,
    definitions = new Map<string, string>(),
  }: Block): string[] {
    const head = [
      `### ${literal(onOneLine(title))}`,
      ...comments,
      ...[...definitions].map(([name, value]) => `@${name} = ${onOneLine(value)}`),
      ...directives.map((directive) => `# ${onOneLine(directive)}`),
      onOneLine(line),
      ...headers.map(([name, value]) =>
        `${name.replace(/[^\w!$%&'*+.^`|~-]/g, "-") || "-"}: ${onOneLine(value)}`.trimEnd(),
      ),
    ];
    return [...head.map((one) => written(one)), ...(body.trim() === "" ? [] : ["", this.bodyOf(title, body.trim())])];
  }

  /** A body that has lines which a request file would read as its own goes into a file. */
  private bodyOf(title: string, template: string): string {
    const body = template.replace(/\r\n?/g, "\n");
    const isXml = body.startsWith("<");
    if (isXml && isWellFormed(body) && !/^[ \t]*(?:>|<[>@ \t])/m.test(body)) return writtenAsXml(body);
    if (!/^[ \t]*(?:[#@>]|\/\/|<[>@ \t])/m.test(body)) return isXml ? writtenAsXml(body) : written(body);
    const path = this.output.claim(
      [
        ...posix
          .dirname(this.path)
          .split("/")
          .filter((name) => name !== "."),
        "bodies",
      ],
      title,
      isXml ? ".xml" : ".txt",
    );
    this.output.put(path, isXml ? writtenAsXml(body) : written(body));
    return `< ${this.pathTo(path)}`;
  }
}
