import { TextEdit } from "vscode-languageserver";
import { offsetAt, positionAt } from "../base/lines";
import { Failure } from "../base/problem";
import { lspRange } from "../features/ranges";
import type { HistoryRequest, ServerRequests } from "../protocol";
import { currentFile, requestFileOf } from "../requests/files";
import type { Request, RequestFile } from "../requests/syntax/model";
import { parseRequestFile } from "../requests/syntax/parse";
import { captureAt, expectationAt, loginDirective, withDirective } from "../workbench/history/directives";
import { excerptOf } from "../workbench/history/excerpt";
import type { ResponseReader } from "../workbench/history/reading";
import { requestOfEntry } from "../workbench/history/source";
import type { History } from "../workbench/history/store";
import { fileNameOf } from "../workspace/uris";
import type { Workspace } from "../workspace/workspace";
import type { Sending } from "./sending";

type AddDirective = ServerRequests["castile/addDirective"];

interface Source {
  readonly uri: string;
  /** As it was sent, where that is known. */
  readonly sent: string | undefined;
  readonly now?: { readonly file: RequestFile; readonly request: Request; readonly isBare: boolean };
}

/** Leads from the history's entries back to their requests. */
export class Sources {
  constructor(
    private readonly workspace: Workspace,
    private readonly history: History,
    private readonly sending: Sending,
    private readonly reader: ResponseReader,
  ) {}

  async request(id: string): Promise<HistoryRequest> {
    const { uri, sent, now } = await this.find(id);
    if (!now && sent === undefined)
      throw new Failure(
        `${fileNameOf(uri)} no longer has this request, and the history did not keep it: it may hold a secret.`,
      );
    if (!now) return { text: sent };
    const { file, request } = now;
    const { line } = positionAt(file, (request.line ?? request.body ?? request).start);
    return { line, text: excerptOf(file, request) === sent ? undefined : sent };
  }

  async addDirective(params: AddDirective[0]): Promise<AddDirective[1]> {
    const response = params.kind === "auth" ? undefined : await this.reader.xml(params.id);
    const { uri, now } = await this.find(params.id);
    if (!now) throw new Failure(`${fileNameOf(uri)} no longer has this request. Use "Open request", and send that.`);
    const { file, request, isBare } = now;
    if (isBare)
      throw new Failure(`${fileNameOf(uri)} is a plain envelope, which can hold no directive. Rename it to .soap.`);
    let text = "";
    if (params.kind === "auth") text = loginDirective(params.scheme, params.user, params.secret);
    else if (response) {
      const offset = offsetAt(response, params.position);
      text = params.kind === "expect" ? expectationAt(response, offset) : captureAt(response, offset, file, request);
    }
    const { edits, line } = withDirective(file, request, text);
    return {
      edit: { changes: { [uri]: edits.map((edit) => TextEdit.replace(lspRange(file, edit), edit.text)) } },
      line,
      text,
    };
  }

  private async find(id: string): Promise<Source> {
    const recorded = await this.history.read(id);
    if (!recorded) throw new Failure("This response is no longer in the history. Send its request from its file.");
    const { uri } = recorded.entry.source;
    const sent = this.sending.textOf(recorded);
    const text = await currentFile(this.workspace, uri);
    const file = text && requestFileOf(text);
    const request = file && requestOfEntry(file, recorded.entry, sent);
    return { uri, sent, now: request && { file, request, isBare: file !== parseRequestFile(text) } };
  }
}
