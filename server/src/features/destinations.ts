// Where a request will go, as far as that is known before it is sent.
import { Failure, unlessFailure } from "../base/problem";
import { routesOf } from "../mock/routes";
import type { Destinations } from "../protocol";
import { knownVariables, resolveRequest } from "../requests/checks/resolve";
import type { Request, RequestFile } from "../requests/syntax/model";
import { hasVariable, usesIn } from "../requests/syntax/words";
import type { TargetLookup } from "../requests/target";
import { type Environments, environmentsFor } from "../requests/variables/environments";
import type { Workspace } from "../workspace/workspace";
import { capturesIn } from "./occurrences/variables";

export interface Destination {
  /** A host, a variable whose value is not known yet, or "the mock". Undefined where there is no address. */
  readonly name: string | undefined;
  /** Whether the contract's mock runs, and is elsewhere. */
  readonly hasMock: boolean;
}

const NO_ENVIRONMENTS: Environments = { names: [], values: [] };
/** They are for the real service: its login, its certificate, its keys. */
const NOT_FOR_MOCKS = ["auth", "tls", "wss"];

export async function destinationOf(
  workspace: Workspace,
  file: RequestFile,
  request: Request,
  { environment, mocks }: Destinations,
): Promise<Destination> {
  const written = writtenAddressOf(request);
  const needsContract = written === undefined || Object.keys(mocks).length > 0;
  const lookup = needsContract ? await lookUp(workspace, file, request) : undefined;
  let host = hostIn(written ?? lookup?.target?.endpoint.port?.address ?? "");
  const isCaptured = usesIn(host).some((use) => capturesIn(file).some(({ name }) => name.text === use.name.text));
  if (written !== undefined && hasVariable(host) && !isCaptured) {
    const environments = (await environmentsFor(workspace, file.uri).catch(unlessFailure)) ?? NO_ENVIRONMENTS;
    const chosen = environments.names.length > 0 ? environment : undefined;
    const expand = async (): Promise<string> => knownVariables(file, request, environments, chosen).expand(host);
    host = hostIn((await expand().catch(unlessFailure)) ?? host);
  }
  const mock = mocks[lookup?.contract?.uri ?? ""];
  const isMock = Object.values(mocks).some((origin) => hostIn(origin) === host.replace(/^localhost:/i, "127.0.0.1:"));
  return { name: isMock ? "the mock" : host || undefined, hasMock: mock !== undefined && !isMock };
}

/** The request as it goes to the mock of its contract. */
export async function forMock(
  workspace: Workspace,
  file: RequestFile,
  request: Request,
  { mocks }: Destinations,
): Promise<Request> {
  const { contract, target } = await lookUp(workspace, file, request);
  if (!contract) throw new Failure("The request has no contract, and so no mock. Name one with @contract.");
  const origin = mocks[contract.uri];
  if (origin === undefined)
    throw new Failure('The mock of this contract is not running. Use "Start mock service" first.');
  const routes = routesOf(contract.symbols);
  const { port, binding } = target?.endpoint ?? {};
  const route = routes.find(({ endpoint }) => endpoint.port === port && endpoint.binding === binding) ?? routes[0];
  const { start } = request.line ?? request.body ?? request;
  const own = request.line?.kind === "request" ? request.line : undefined;
  const line = own ?? { kind: "request", start, end: start, method: undefined, url: { start, end: start, text: "" } };
  return {
    ...request,
    line: { ...line, url: { ...line.url, text: origin + (route?.path ?? "/") } },
    directives: request.directives.filter(({ name }) => !NOT_FOR_MOCKS.includes(name)),
    headers: request.headers.filter(({ name }) => !/^(?:host|authorization)$/i.test(name.text)),
    output: undefined,
  };
}

async function lookUp(workspace: Workspace, file: RequestFile, request: Request): Promise<TargetLookup> {
  const environments =
    file.uses.length > 0 ? await environmentsFor(workspace, file.uri).catch(unlessFailure) : undefined;
  return (await resolveRequest(workspace, file, request, { environments })).lookup;
}

function writtenAddressOf({ line, headers }: Request): string | undefined {
  if (line?.kind !== "request") return undefined;
  const host = headers.find(({ name }) => /^host$/i.test(name.text));
  return line.url.text.startsWith("/") ? (host?.value.text ?? "") : line.url.text;
}

/** With its port, and without a login. */
function hostIn(address: string): string {
  const [authority = ""] = address
    .trim()
    .replace(/^[^/?#]*:\/\//, "")
    .split(/[/\\?#]/);
  return authority.slice(authority.lastIndexOf("@") + 1);
}
