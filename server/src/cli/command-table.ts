import type { Help } from "./help";

export interface Command {
  readonly name: string;
  readonly summary: string;
  /** `run` gives the exit status. */
  readonly load: () => Promise<{ readonly help: Help; run(args: string[]): Promise<number> }>;
}

export const COMMANDS: readonly Command[] = [
  {
    name: "check",
    summary: "Check WSDL, XSD, request and XML files, or folders of them",
    load: () => import("./commands/check"),
  },
  {
    name: "operations",
    summary: "List services, ports, operations and their signatures",
    load: () => import("./commands/operations"),
  },
  {
    name: "symbols",
    summary: "List the symbol table, with what is unreferenced",
    load: () => import("./commands/symbols"),
  },
  {
    name: "sample",
    summary: "Generate a request, or a response, for an operation",
    load: () => import("./commands/sample"),
  },
  { name: "send", summary: "Send the requests of a file, in order", load: () => import("./commands/send") },
  { name: "test", summary: "Run request files as tests", load: () => import("./commands/test") },
  { name: "mock", summary: "Serve a contract as a mock service", load: () => import("./commands/mock") },
  {
    name: "answer",
    summary: "Add a scripted answer for a contract's mock service",
    load: () => import("./commands/answer"),
  },
  {
    name: "import",
    summary: "Save a contract and all it imports, with local locations",
    load: () => import("./commands/import"),
  },
  {
    name: "diff",
    summary: "Compare two contracts: which changes break a client",
    load: () => import("./commands/diff"),
  },
  { name: "format", summary: "Format WSDL, XSD and request files", load: () => import("./commands/format") },
  { name: "lsp", summary: "Run the language server, for any editor", load: () => import("./commands/lsp") },
];

export function overview(): string {
  const rows = table(COMMANDS.map(({ name, summary }) => [name, summary]));
  return `Usage: castile COMMAND [OPTIONS]\n\n${rows}\nCONTRACT is a path or a URL. "castile COMMAND --help" lists a command's options.\n`;
}

export async function helpOf({ name, summary, load }: Command): Promise<string> {
  const { usage, options } = (await load()).help;
  const forms = usage.map((form) => `castile ${name} ${form}`).join("\n       ");
  return `Usage: ${forms}\n\n${summary}.\n${options.length > 0 ? `\n${table(options)}` : ""}`;
}

function table(rows: readonly (readonly [string, string])[]): string {
  const width = Math.max(...rows.map(([left]) => left.length));
  return rows.map(([left, right]) => `  ${left.padEnd(width)}  ${right}\n`).join("");
}
