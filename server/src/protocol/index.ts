// What the extension and the server say to each other beyond LSP. Plain data only: the client imports nothing else.
import type { Diagnostic, Location, Position, TextDocumentPositionParams, WorkspaceEdit } from "vscode-languageserver";
import type { Compared, CompareParams, Revision } from "./comparison";
import type { Diagram, DiagramMatches } from "./diagram";
import type { KeyQuestion, TlsAnswer, TlsQuestion } from "./tls";
import type { XmlPlace, XPathMatches } from "./xpath";

export type * from "./comparison";
export type * from "./diagram";
export type * from "./tls";
export type * from "./xpath";

/** What the client may ask: each method's parameters and result. A `Failure` arrives as an error for the user. */
export interface ServerRequests {
  "castile/readOnlyText": [{ uri: string }, string | null];
  "castile/newWsdl": [{ name: string; namespace?: string; soapVersion: "1.1" | "1.2" }, string];
  "castile/addOperation": [{ uri: string; position: Position; name: string }, WorkspaceEdit];
  "castile/import": [
    { url: string; folder: string; overwrite?: boolean },
    { uri: string; failures: readonly string[] },
  ];
  "castile/importFile": [{ file: string; folder: string }, ImportedFile];
  "castile/closeTag": [TextDocumentPositionParams, { text: string; cursor: "before" | "after" } | null];
  "castile/schemasToBind": [{ uri: string }, { uri: string; fits: boolean }[]];
  /** Gives the edit for a hint, or the project file that it has changed. */
  "castile/bindSchema": [{ uri: string; schema: string; by: "file" | "folder" | "hint" }, WorkspaceEdit | string];
  /** Of the contract in which a WSDL or schema is checked. `isChosen` tells that a setting names the version. */
  "castile/xsdVersion": [{ uri: string }, { version: "1.0" | "1.1"; isChosen: boolean; reason: string } | null];
  /** Writes it into castile.json, and gives that file. Without a version, the contracts decide. */
  "castile/chooseXsdVersion": [{ uri: string; version?: "1.0" | "1.1" }, string];
  "castile/evaluateXPath": [XmlPlace & { expression: string }, XPathMatches];
  "castile/xpathAt": [XmlPlace, string];
  "castile/contracts": [{ changed?: readonly string[] }, string[]];
  "castile/compare": [CompareParams, Compared];
  "castile/revisions": [{ uri: string }, Revision[]];
  "castile/diagram": [{ uri: string; open?: readonly string[] }, Diagram];
  "castile/diagramSearch": [{ uri: string; query: string }, DiagramMatches];
  "castile/diagramSource": [{ uri: string; path: string; of: "row" | "card" }, Location | null];
  "castile/ports": [{ contract: string }, PortInfo[]];
  "castile/describeOperation": [OperationId, string];
  "castile/operationAt": [Place, OperationId | null];
  "castile/savedRequests": [{ contract: string; folders: readonly string[] }, SavedRequest[]];
  "castile/generate": [OperationId & { full?: boolean; file?: string }, string];
  "castile/generateInstance": [ElementId & { full?: boolean; file?: string }, string];
  "castile/environments": [{ uri: string }, string[]];
  /** From then on, lenses and saved requests say where they go. */
  "castile/setDestinations": [Destinations, null];
  "castile/send": [SendParams, HistoryEntry];
  "castile/curl": [RequestPlace & { environment?: string; shell?: Shell }, string];
  "castile/captures": [object, CapturedValue[]];
  /** Cookies and OAuth 2 tokens go too. */
  "castile/clearCaptures": [object, null];
  "castile/history": [object, HistoryEntry[]];
  "castile/historyEntry": [{ id: string }, HistoryEntry | null];
  "castile/historyText": [{ id: string; part: HistoryPart }, HistoryText];
  "castile/historyRequest": [{ id: string }, HistoryRequest];
  /** To the entry's request, as that is now. `line` is the request's, once the edit is made. */
  "castile/addDirective": [{ id: string } & NewDirective, { edit: WorkspaceEdit; line: number; text: string }];
  "castile/responseHover": [{ id: string; position: Position }, string | null];
  "castile/faults": [OperationId, string[]];
  "castile/mockAnswer": [OperationId & { fault?: string }, { uri: string; appended: string }];
  "castile/tests": [{ uri: string }, TestInfo[]];
  "castile/runTests": [{ uri: string; indexes?: readonly number[]; environment?: string; job: number }, null];
  "castile/clearHistory": [{ id?: string }, null];
}

/** A global element, by the URI of the schema that declares it and its local name. */
export interface ElementId {
  readonly schema: string;
  readonly element: string;
}

/** What the server may ask. Null means that the user gave no answer. */
export interface ClientRequests {
  "castile/secret": [{ name: string; uri: string; environment?: string; job?: number }, string | null];
  "castile/prompt": [{ name: string; question?: string; isSecret: boolean }, string | null];
  "castile/openBrowser": [{ url: string }, boolean];
  "castile/storeSecret": [{ name: string; value: string; uri: string }, boolean];
  "castile/credentials": [{ url: string; refused: boolean }, { user: string; password: string } | null];
  "castile/tlsRemedy": [TlsQuestion, TlsAnswer | null];
  "castile/keyOption": [KeyQuestion, string | null];
  "castile/testProgress": [{ job: number; index: number; result?: TestResult }, null];
  "castile/sendProgress": [{ job: number; message: string }, null];
}

export interface InitializationOptions {
  readonly diagnostics?: "push";
  /** The folder that holds the history. A client that gives one also has Castile's commands. */
  readonly storage?: string;
  /** Whether another extension serves plain XML. */
  readonly hasXmlExtension?: boolean;
}

export type Shell = "posix" | "powershell";

export interface Place {
  readonly uri: string;
  readonly position?: Position;
}

export interface OperationId {
  /** A URI. */
  readonly contract: string;
  readonly operation: string;
  /** A port, or a binding that has none. By default, the first that has the operation. */
  readonly port?: string;
}

/** The request with this `@name`, else the one at this line (from 0), else the file's first. */
export interface RequestPlace {
  readonly uri: string;
  readonly line?: number;
  readonly name?: string;
}

export interface PortInfo {
  readonly name: string;
  /** Absent for a binding that no port offers. */
  readonly service?: { readonly name: string; readonly location: Location };
  readonly soapVersion?: string;
  readonly address?: string;
  readonly location: Location;
  readonly operations: readonly OperationInfo[];
}

export interface OperationInfo {
  readonly name: string;
  readonly oneWay: boolean;
  /** The first line of its documentation. */
  readonly summary?: string;
  readonly location: Location;
}

export interface SavedRequest {
  readonly uri: string;
  readonly line: number;
  readonly title: string;
  readonly port: string;
  readonly operation: string;
  /** Where it goes: a host, a variable that is not known before the send, or "the mock". */
  readonly destination?: string;
}

/** What decides where requests go, besides their files. */
export interface Destinations {
  readonly environment?: string;
  /** The origins of the running mocks, by their contracts' URIs. */
  readonly mocks: Readonly<Record<string, string>>;
}

export interface HistoryRequest {
  /** Where its file has it now, perhaps changed. */
  readonly line?: number;
  /** As it was sent, where the file no longer has it so, and the history could keep it. */
  readonly text?: string;
}

export type NewDirective =
  /** For the node at a position of the response. */
  | { readonly kind: "expect" | "capture"; readonly position: Position }
  | { readonly kind: "auth"; readonly scheme: LoginScheme; readonly user?: string; readonly secret: string };

export type LoginScheme = "basic" | "digest" | "ntlm" | "bearer";

export interface TestInfo {
  readonly label: string;
  /** From 0: the line of its `###`, and its last. */
  readonly lines: readonly [first: number, last: number];
}

export interface ImportedFile {
  /** A zip's contract, a project's report, or the environment file. */
  readonly uri: string;
  readonly failures: readonly string[];
  /** Of a project: what came over, in a sentence. */
  readonly summary?: string;
  /** The project's passwords, which stand in no file that was written. */
  readonly secrets?: readonly { readonly name: string; readonly value: string }[];
  /** Those that were made. */
  readonly environments?: readonly string[];
}

/** It holds no secret; its texts come from servers, so they are never markup. */
export interface TestResult {
  readonly verdict: "passed" | "failed" | "error" | "skipped";
  /** Of `@data`. */
  readonly row?: number;
  readonly ms: number;
  /** `line` counts from 0 in the request file. */
  readonly failures: readonly { message: string; line: number }[];
  readonly output: string;
}

export interface SendParams {
  /** A request in a file, or the id of the history entry to send again. */
  readonly request: RequestPlace | { readonly again: string };
  readonly environment?: string;
  /** To the running mock of the request's contract, in place of its own address. */
  readonly toMock?: boolean;
  /** Comes back in `castile/sendProgress` and `castile/secret`. */
  readonly job: number;
  readonly historyLimit: number;
}

/** It holds no secret; its value comes from a server, so it is never markup. */
export interface CapturedValue {
  readonly environment?: string;
  /** Of the request file that captured it. */
  readonly uri: string;
  readonly name: string;
  readonly value: string;
}

/** One exchange. It holds no secret; its texts come from servers, so they are never markup. */
export interface HistoryEntry {
  readonly id: string;
  /** ISO 8601. */
  readonly time: string;
  readonly title: string;
  readonly url: string;
  readonly source: RequestPlace;
  readonly environment?: string;
  readonly operation?: OperationId;
  /** It went to the mock in place of its own address, and so does sending it again. */
  readonly toMock?: boolean;
  /** A fault that the request expects is a success. */
  readonly verdict: "success" | "fault" | "failure";
  /** Why no proper answer came. */
  readonly error?: string;
  readonly status?: { readonly code: number; readonly text: string };
  /** Of the response's body, as it travelled. */
  readonly bytes: number;
  readonly timings: Readonly<Record<Stage | "total", number>>;
  readonly fault?: FaultInfo;
  readonly requestHeaders: readonly Field[];
  readonly responseHeaders: readonly Field[];
  readonly attachments: readonly StoredFile[];
  /** The parts that are too large for the response editor to show whole. */
  readonly whole: Readonly<Partial<Record<HistoryPart, StoredFile>>>;
  readonly expectations: readonly Check[];
  readonly security: readonly Check[];
  readonly notes: readonly string[];
}

export type Stage = "dns" | "connect" | "tls" | "firstByte" | "transfer";
export type Field = readonly [name: string, value: string];

export interface FaultInfo {
  readonly code: string;
  readonly reason: string;
  readonly actor?: string;
  /** Each value in the fault's detail, by its path. */
  readonly detail: readonly Field[];
}

export interface StoredFile {
  /** As the server gave it. */
  readonly name: string;
  readonly type: string;
  readonly bytes: number;
  /** Its last segment is harmless on every system. */
  readonly path: string;
}

export interface Check {
  readonly passed: boolean;
  readonly text: string;
}

/** "response" has the head and the formatted body; "raw" has all that travelled, both ways. */
export type HistoryPart = "response" | "raw";

export interface HistoryText {
  readonly text: string;
  /** Where the response departs from its contract. */
  readonly marks: readonly Diagnostic[];
}
