import type { SymbolTable } from "../symbols/table";
import { type Endpoint, endpointName, soapEndpointsOf } from "../wsdl/endpoints";

/** Where the mock offers one endpoint of the contract. */
export interface Route {
  readonly path: string;
  readonly endpoint: Endpoint;
  /** `endpoint`, then the others to which the contract gives this path: .NET serves both SOAP versions at one. */
  readonly endpoints: readonly Endpoint[];
}

/** The first endpoint with a path keeps it. Each later one gets its name added. */
export function routesOf(symbols: SymbolTable): Route[] {
  const wishes = soapEndpointsOf(symbols).map((endpoint) => ({ endpoint, path: wishedPathOf(endpoint) }));
  const taken = new Set(wishes.map(({ path }) => routeKey(path)));
  return wishes.map(({ endpoint, path }) => {
    const sharing = wishes.filter((other) => routeKey(other.path) === routeKey(path)).map((other) => other.endpoint);
    if (sharing[0] === endpoint) return { path, endpoint, endpoints: sharing };
    const stem = path.replace(/\/$/, "") + namedPathOf(endpoint);
    let own = stem;
    for (let number = 2; taken.has(routeKey(own)); number++) own = `${stem}-${number}`;
    taken.add(routeKey(own));
    return { path: own, endpoint, endpoints: [endpoint] };
  });
}

/** Paths that differ only in escapes or in a closing slash are one. */
export function routeKey(path: string): string {
  return (path.endsWith("/") ? path.slice(0, -1) : path).replace(/%([\da-f]{2})/gi, (_, hex: string) =>
    String.fromCharCode(parseInt(hex, 16)),
  );
}

function wishedPathOf(endpoint: Endpoint): string {
  // The host is often a placeholder, which no URL parser takes.
  const [whole, path = ""] = /^(?:https?:\/\/[^/?#]*|(?=\/))([^?#]*)/i.exec(endpoint.port?.address?.trim() ?? "") ?? [];
  return whole === undefined ? namedPathOf(endpoint) : new URL(`http://mock${path}`).pathname.replace(/\/{2,}/g, "/");
}

function namedPathOf(endpoint: Endpoint): string {
  return `/${encodeURIComponent(endpointName(endpoint))}`;
}
