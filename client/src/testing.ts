// The Testing view: request files as tests.

import {
  type CancellationToken,
  Location,
  Position,
  Range,
  type TestController,
  type TestItem,
  TestMessage,
  type TestRun,
  TestRunProfileKind,
  type TestRunRequest,
  tests,
  type TextDocument,
  type Uri,
  workspace,
} from "vscode";
import type { TestResult } from "../../server/src/protocol";
import type { Castile } from "./castile";
import { environmentOf } from "./commands/environment";
import { requireTrust } from "./messages";
import { oneLine, withoutIcons } from "./plain-text";

const REQUEST_FILES = "**/*.soap";
const TYPING_PAUSE_MS = 300;

/** Request files in the Testing view: an item for each file, and below it one for each request. */
export function testing(castile: Castile): void {
  const controller = tests.createTestController("castile", "SOAP Requests");
  const tree = new TestTree(castile, controller);
  const reporters = new Map<number, (index: number, result?: TestResult) => void>();
  let jobs = 0;

  async function runFile(
    run: TestRun,
    file: TestItem,
    request: TestRunRequest,
    token: CancellationToken,
  ): Promise<void> {
    const items = await tree.load(file);
    const isIncluded = (item: TestItem): boolean =>
      request.include?.some(({ id, parent }) => [id, parent?.id].includes(item.id) || id === file.id) ?? true;
    const chosen = items.filter((item) => isIncluded(item) && !request.exclude?.some(({ id }) => id === item.id));
    if (chosen.length === 0) return;
    for (const item of chosen) run.enqueued(item);
    const job = ++jobs;
    reporters.set(job, (index, result) => items[index] && report(run, tree.rowOf(items[index], result?.row), result));
    const indexes = chosen.map((item) => items.indexOf(item));
    await castile.server
      .request("castile/runTests", { uri: file.id, indexes, environment: environmentOf(castile), job }, token)
      .finally(() => reporters.delete(job));
  }

  async function runTests(request: TestRunRequest, token: CancellationToken): Promise<void> {
    requireTrust("Running requests");
    if (!request.include) await tree.discover();
    const files =
      request.include?.map((item) => item.parent?.parent ?? item.parent ?? item) ??
      [...controller.items].map(([, file]) => file);
    const run = controller.createTestRun(request);
    for (const file of new Set(files)) {
      if (token.isCancellationRequested || request.exclude?.includes(file)) continue;
      await runFile(run, file, request, token).catch((error: Error) => {
        if (!token.isCancellationRequested) run.errored(file, new TestMessage(error.message));
      });
    }
    run.end();
  }

  castile.server.answer("castile/testProgress", ({ job, index, result }) => {
    reporters.get(job)?.(index, result);
    return null;
  });
  controller.createRunProfile("Send", TestRunProfileKind.Run, runTests, true);
  controller.resolveHandler = async (file) => void (await (file ? tree.load(file) : tree.discover()));
  controller.refreshHandler = () => tree.discover();
  const watcher = workspace.createFileSystemWatcher(REQUEST_FILES);
  const edited = ({ uri }: TextDocument): void => tree.changed(uri);
  workspace.textDocuments.forEach(edited);
  castile.keep(
    controller,
    watcher,
    watcher.onDidCreate((uri) => tree.changed(uri)),
    watcher.onDidChange((uri) => tree.changed(uri)),
    watcher.onDidDelete((uri) => controller.items.delete(uri.toString())),
    workspace.onDidOpenTextDocument(edited),
    workspace.onDidChangeTextDocument(({ document }) => edited(document)),
  );
}

class TestTree {
  private readonly timers = new Map<string, NodeJS.Timeout>();

  constructor(
    private readonly castile: Castile,
    private readonly controller: TestController,
  ) {}

  async discover(): Promise<void> {
    const uris = await workspace.findFiles(REQUEST_FILES, "**/node_modules/**");
    const found = new Set(uris.map((uri) => this.fileItem(uri)));
    for (const [id, file] of [...this.controller.items]) if (!found.has(file)) this.controller.items.delete(id);
  }

  changed(uri: Uri): void {
    const file = this.fileItem(uri);
    if (!file) return;
    clearTimeout(this.timers.get(file.id));
    const load = (): void => void this.load(file).catch((error: Error) => (file.error = error.message));
    this.timers.set(file.id, setTimeout(load, TYPING_PAUSE_MS));
  }

  /** The file's requests as they are now. An item keeps its results for as long as it keeps its label. */
  async load(file: TestItem): Promise<TestItem[]> {
    const counts = new Map<string, number>();
    const items = (await this.castile.server.request("castile/tests", { uri: file.id })).map(
      ({ label, lines }, index) => {
        counts.set(label, (counts.get(label) ?? 0) + 1);
        const id = `${file.id} ${counts.get(label)} ${encodeURIComponent(Buffer.from(label).toString())}`;
        const item =
          file.children.get(id) ?? this.controller.createTestItem(id, withoutIcons(oneLine(label)), file.uri);
        item.range = new Range(lines[0], 0, lines[1], 0);
        item.sortText = String(index).padStart(6, "0");
        return item;
      },
    );
    file.error = undefined;
    file.children.replace(items);
    return items;
  }

  /** Each row of `@data` is a test of its own, below its request. */
  rowOf(request: TestItem, row: number | undefined): TestItem {
    if (row === undefined) return request;
    const id = `${request.id} ${row}`;
    const item = request.children.get(id) ?? this.controller.createTestItem(id, `Row ${row}`, request.uri);
    item.sortText = String(row).padStart(9, "0");
    request.children.add(item);
    return item;
  }

  /** Undefined for what is no request file on disk. */
  private fileItem(uri: Uri): TestItem | undefined {
    if (uri.scheme !== "file" || !/(?<!\.mock)\.soap$/i.test(uri.path)) return undefined;
    const known = this.controller.items.get(uri.toString());
    if (known) return known;
    const file = this.controller.createTestItem(uri.toString(), withoutIcons(workspace.asRelativePath(uri)), uri);
    file.canResolveChildren = true;
    this.controller.items.add(file);
    return file;
  }
}

/** Without a result, the request is on its way. */
function report(run: TestRun, item: TestItem, result: TestResult | undefined): void {
  if (!result) return run.started(item);
  const messages = result.failures.map(({ message, line }) => {
    // Not a diff: what is expected is a condition, and the message has both it and what came.
    const shown = new TestMessage(message);
    shown.location = item.uri && new Location(item.uri, new Position(line, 0));
    return shown;
  });
  // The output is a terminal, which a server's text must not drive.
  const lines = result.output.split(/\r\n?|\n/).map((line) => line.replace(/(?!\t)\p{Cc}/gu, "\uFFFD"));
  run.appendOutput(`${lines.join("\r\n")}\r\n`, undefined, item);
  if (result.verdict === "passed") run.passed(item, result.ms);
  else if (result.verdict === "skipped") run.skipped(item);
  else if (result.verdict === "failed") run.failed(item, messages, result.ms);
  else run.errored(item, messages, result.ms);
}
