import { setImmediate } from "node:timers/promises";
import {
  type Connection,
  type Diagnostic,
  DiagnosticSeverity,
  DiagnosticTag,
  type FullDocumentDiagnosticReport,
} from "vscode-languageserver";
import { Failure, type Problem, severityOf, type Strictness } from "../base/problem";
import { sourceOf, spanAt } from "../base/spans";
import { problemsOf } from "../features/diagnostics";
import { spanLocation, spanRange } from "../features/ranges";
import { isSyntaxOfOthers } from "../features/subject";
import type { TextFile } from "../workspace/documents";
import { workspaceProblem } from "../workspace/rules";
import { BUILT_IN_SCHEME, fileNameOf, isFile } from "../workspace/uris";
import type { Workspace } from "../workspace/workspace";
import { showProgressIfSlow } from "./progress";
import { editorLocation } from "./read-only";

/** Long enough to pass over the states between two quick keystrokes. */
const DEBOUNCE_MS = 100;

const SEVERITIES = {
  error: DiagnosticSeverity.Error,
  warning: DiagnosticSeverity.Warning,
  information: DiagnosticSeverity.Information,
  hint: DiagnosticSeverity.Hint,
} as const;

export function lspDiagnostic(
  { rule, span, message, related }: Problem,
  strictness: Strictness,
): Diagnostic | undefined {
  const severity = severityOf(rule, strictness);
  if (severity === "off") return undefined;
  return {
    range: spanRange(span),
    severity: SEVERITIES[severity],
    code: rule.code,
    source: "castile",
    message,
    tags: rule.fades ? [DiagnosticTag.Unnecessary] : undefined,
    relatedInformation: related?.map((other) => ({
      location: editorLocation(spanLocation(other.span)),
      message: other.message,
    })),
  };
}

/** Keeps the client's diagnostics current: those of the open files, and of the closed files that they import. */
export class Diagnostics {
  /** As the client spells each open document's URI, with the version that it last sent. */
  readonly editors = new Map<string, { readonly uri: string; readonly version: number }>();
  private readonly published = new Map<string, string>();
  /** For a client that pulls: each open file's diagnostics in the last round. */
  private known = new Map<string, string>();
  private timer: NodeJS.Timeout | undefined;
  private round = 0;
  private lastEdited: string | undefined;

  /** A client that pulls diagnostics is sent none. */
  constructor(
    private readonly connection: Connection,
    private readonly workspace: Workspace,
    private readonly mode: "push" | "pull" | "pull-and-refresh",
  ) {}

  edited(uri: string): void {
    this.lastEdited = uri;
    this.schedule();
  }

  /** Something changed that the client knows nothing of: a file on disk, a setting, a download. */
  refresh(): void {
    if (this.mode === "pull-and-refresh") this.askToPull();
    this.schedule();
  }

  /** The reports of the other open files, for a client that can be told of them in no other way. */
  async relatedTo(uri: string): Promise<Record<string, FullDocumentDiagnosticReport> | undefined> {
    if (this.mode !== "pull") return undefined;
    const reports: Record<string, FullDocumentDiagnosticReport> = {};
    for (const [other, editor] of [...this.editors]) {
      if (other !== uri) reports[editor.uri] = { kind: "full", items: (await this.of(other)).get(other) ?? [] };
    }
    return reports;
  }

  private askToPull(): void {
    this.connection.languages.diagnostics.refresh().catch(() => undefined);
  }

  /** By URI: those of the file, and of the other documents of its contract. */
  async of(uri: string): Promise<Map<string, Diagnostic[]>> {
    const finished = showProgressIfSlow(this.connection, `Reading ${fileNameOf(uri)}`);
    return this.gather(uri).finally(finished);
  }

  private async gather(uri: string): Promise<Map<string, Diagnostic[]>> {
    const byUri = new Map<string, Diagnostic[]>([[uri, []]]);
    const file = uri.startsWith(BUILT_IN_SCHEME) ? undefined : await this.workspace.documents.read(uri);
    if (!file) return byUri;
    const { problems, strictness } = await this.check(file);
    for (const problem of problems) {
      const source = sourceOf(problem.span).uri;
      const diagnostic = lspDiagnostic(problem, strictness);
      if (!byUri.has(source)) byUri.set(source, []);
      if (diagnostic) byUri.get(source)?.push(diagnostic);
    }
    return byUri;
  }

  private async check(file: TextFile): Promise<{ problems: Problem[]; strictness: Strictness }> {
    try {
      const strictness = await this.workspace.strictnessFor(file.uri);
      const leavesSyntax = await isSyntaxOfOthers(this.workspace, file);
      const problems = await problemsOf(this.workspace, file);
      const syntax = leavesSyntax ? file.xml.problems : [];
      return { problems: problems.filter((problem) => !syntax.includes(problem)), strictness };
    } catch (error) {
      if (!(error instanceof Failure)) this.connection.console.error(String((error as Error).stack ?? error));
      const message =
        error instanceof Failure ? error.message : "Castile failed to check this file. Please report it, with the log.";
      return { problems: [workspaceProblem("unreadable-file", spanAt(file, 0, 0), message)], strictness: {} };
    }
  }

  private schedule(): void {
    const round = ++this.round;
    clearTimeout(this.timer);
    this.timer = setTimeout(() => {
      this.run(round).catch((error: unknown) => this.connection.console.error(String(error)));
    }, DEBOUNCE_MS);
  }

  /** One file at a time, the one being edited first. A newer round takes over at the next file. */
  private async run(round: number): Promise<void> {
    const open = [...this.editors.keys()].sort((a, b) => Number(b === this.lastEdited) - Number(a === this.lastEdited));
    const closed = new Map<string, Diagnostic[]>();
    const known = new Map<string, string>();
    for (const uri of open) {
      const byUri = await this.of(uri);
      if (round !== this.round) return;
      this.publish(uri, byUri.get(uri) ?? []);
      if (this.mode === "pull-and-refresh") known.set(uri, JSON.stringify(byUri.get(uri)));
      for (const [other, diagnostics] of byUri) {
        if (!this.editors.has(other) && isFile(other) && !closed.has(other)) closed.set(other, diagnostics);
      }
      await setImmediate();
    }
    if (round !== this.round) return;
    // A client pulls again by itself only for the file that is edited.
    if ([...known].some(([uri, state]) => uri !== this.lastEdited && state !== this.known.get(uri))) this.askToPull();
    this.known = known;
    for (const uri of new Set([...this.published.keys(), ...closed.keys()])) {
      if (!this.editors.has(uri)) this.publish(uri, closed.get(uri) ?? []);
    }
    this.workspace.sweep();
  }

  private publish(uri: string, diagnostics: Diagnostic[]): void {
    const editor = this.editors.get(uri);
    const state = JSON.stringify([editor?.version, diagnostics]);
    if (this.mode !== "push" || this.published.get(uri) === state) return;
    if (editor || diagnostics.length > 0) this.published.set(uri, state);
    else if (!this.published.delete(uri)) return;
    void this.connection.sendDiagnostics({ uri: editor?.uri ?? uri, version: editor?.version, diagnostics });
  }
}
