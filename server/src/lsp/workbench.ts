import { offsetAt } from "../base/lines";
import { operationsIn } from "../features/callable-operations";
import { describeComponent } from "../features/descriptions/component";
import { subjectOf } from "../features/subject";
import type { OperationId } from "../protocol";
import { portsOf } from "../workbench/services";
import type { Contract } from "../workspace/contract";
import { canonicalUri, isRemote } from "../workspace/uris";
import { callableEndpointsOf, findTarget, type Target } from "../wsdl/endpoints";
import { answer } from "./custom-requests";
import { serveExchanges } from "./exchanges";
import { serveMockAnswers } from "./mock-answers";
import { editorLocation, isReadOnly, workspaceUri } from "./read-only";
import type { Service, Session } from "./session";
import { serveTests } from "./testing";

/** The extension's requests about contracts: listing, importing, and generating requests from them. */
export const workbench: Service = (session) => {
  const { workspace } = session;

  async function targetOf(id: OperationId): Promise<[Contract, Target]> {
    const contract = await contractNamed(session, id.contract);
    return [contract, findTarget(contract.symbols, id.operation, id.port, callableEndpointsOf(contract.symbols))];
  }

  answer(session, "castile/contracts", async ({ changed = [] }) => {
    await session.indexed;
    for (const uri of changed) await workspace.changedOnDisk(canonicalUri(uri));
    const open = [...workspace.documents.openUris].filter(
      (uri) => workspace.documents.known(uri)?.languageId === "wsdl" && !isReadOnly(uri),
    );
    const outside = open.filter(
      (uri) => !workspace.index.kinds.has(uri) && workspace.index.rootsAbove(uri).length === 0,
    );
    return [...workspace.roots("wsdl"), ...outside];
  });
  answer(session, "castile/ports", async ({ contract }) =>
    portsOf(await contractNamed(session, contract)).map(({ service, location, operations, ...port }) => ({
      ...port,
      service: service && { ...service, location: editorLocation(service.location) },
      location: editorLocation(location),
      operations: operations.map((operation) => ({ ...operation, location: editorLocation(operation.location) })),
    })),
  );
  answer(session, "castile/describeOperation", async (id) => {
    const [contract, { operation }] = await targetOf(id);
    return describeComponent(operation.operation, contract);
  });
  answer(session, "castile/operationAt", async ({ uri, position }) => {
    const file = workspace.documents.known(workspaceUri(uri));
    if (!file || !position || subjectOf(file) !== "contract") return null;
    const operations = operationsIn(await contractNamed(session, uri), file.uri);
    const offset = offsetAt(file, position);
    const lineEnd = offsetAt(file, { line: position.line, character: Infinity });
    // The cursor may stand in the indentation before the operation's tag.
    const start = offset + Math.max(0, file.text.slice(offset, lineEnd).search(/\S/));
    return operations.find(({ node }) => node.start <= start && offset <= node.end)?.id ?? null;
  });
  answer(session, "castile/savedRequests", async ({ contract, folders }) => {
    const { savedRequestsOf } = await import("../workbench/saved-requests");
    return savedRequestsOf(workspace, workspaceUri(contract), folders.map(canonicalUri), session.destinations);
  });
  answer(session, "castile/generate", async ({ full, file, ...id }) => {
    const { generateRequest } = await import("../requests/generate");
    const { savedTlsChoice } = await import("../workspace/tls-choice");
    const tls = await savedTlsChoice(workspace.host, (await contractNamed(session, id.contract)).uri);
    return generateRequest(...(await targetOf(id)), { full, at: file, tls });
  });
  answer(session, "castile/generateInstance", async ({ schema, element, full, file }) => {
    const [{ generateInstance }, { findElement }] = await Promise.all([
      import("../requests/generate-instance"),
      import("../soap/samples/instances"),
    ]);
    await session.indexed;
    // A fragment is used through the schema that includes it. No XML file can name a WSDL as its schema.
    const uri = workspaceUri(schema);
    const around = await workspace.contractFor(uri);
    const { symbols } = around.symbols.modules[0]?.kind === "schema" ? around : await workspace.contract(uri);
    const own = symbols
      .all("element")
      .find(({ name, component }) => name.localName === element && component.node.document.uri === uri);
    return generateInstance(own?.component ?? findElement(symbols, element), { full }, file);
  });
  serveMockAnswers(session, targetOf);
  serveTests(session);
  answer(session, "castile/import", async (params, token) =>
    (await import("./importing")).importFrom(session, params, token),
  );
  answer(session, "castile/importFile", async (params) =>
    (await import("./importing")).importFromFile(session, params),
  );
  serveExchanges(session);
  return {};
};

/** A WSDL that has only a port type is called through the one that imports it. */
async function contractNamed({ workspace, indexed }: Session, name: string): Promise<Contract> {
  const uri = workspaceUri(name);
  const own = await workspace.contract(uri);
  if (isRemote(uri) || own.symbols.all("service").length > 0) return own;
  await indexed;
  return workspace.contractFor(uri);
}
