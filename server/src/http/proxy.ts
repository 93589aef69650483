import { BlockList, isIP } from "node:net";
import { hostOf, portOf } from "./addresses";
import { HttpFailure } from "./exchange";

/** The `http` section of VS Code's settings. */
export interface ProxySettings {
  readonly proxy?: string;
  readonly noProxy?: readonly string[];
  readonly proxyAuthorization?: string | null;
  /** False accepts any certificate from an https:// proxy itself. It has no say over servers' certificates. */
  readonly proxyStrictSSL?: boolean;
  readonly proxySupport?: "off" | "on" | "fallback" | "override";
}

export type Environment = Readonly<Record<string, string | undefined>>;

export interface HttpProxy {
  readonly url: URL;
  /** The setting or the variable that names it. */
  readonly source: string;
  readonly authorization?: string;
  readonly insecure: boolean;
}

const SETTING = "the http.proxy setting";
const LOOPBACK = ["localhost", "127.0.0.0/8", "::1"];

export function proxyFor(target: URL, settings: ProxySettings, environment: Environment): HttpProxy | undefined {
  if (settings.proxySupport === "off") return undefined;
  const variable = (...names: string[]): string | undefined =>
    names.flatMap((name) => [name, name.toUpperCase()]).find((name) => environment[name]?.trim());
  const source = settings.proxy?.trim() ? SETTING : variable(`${target.protocol.slice(0, -1)}_proxy`, "all_proxy");
  if (!source) return undefined;

  const listed = settings.noProxy?.length ? settings.noProxy : [environment[variable("no_proxy") ?? ""] ?? ""];
  // Each source keeps its own custom: VS Code never sends loopback to its proxy, while curl does as the variables say.
  const exclusions = [...listed.flatMap((entry) => entry.split(/[\s,;]+/)), ...(source === SETTING ? LOOPBACK : [])];
  if (exclusions.some((entry) => entry && excludes(entry.toLowerCase(), target))) return undefined;

  return {
    url: parseProxy((source === SETTING ? settings.proxy : environment[source])?.trim() ?? "", source),
    source,
    authorization: settings.proxyAuthorization || undefined,
    insecure: settings.proxyStrictSSL === false,
  };
}

function parseProxy(text: string, source: string): URL {
  const address = text.includes("://") ? text : `http://${text}`;
  if (/^https?:/i.test(address) && URL.canParse(address)) return new URL(address);
  if (/^socks(?:5h?)?:\/\/./i.test(address) && URL.canParse(address)) {
    const url = new URL(address);
    url.port ||= "1080";
    return url;
  }
  const defect = /^socks4/i.test(address) ? "names a SOCKS4 proxy, which is not supported" : "is not a proxy's address";
  throw new HttpFailure(
    "bad-proxy",
    `The value of ${source} ${defect}. Write it as http://[user:password@]host:port or socks5://…, percent-encoding the password.`,
  );
}

export function isSocks({ url }: HttpProxy): boolean {
  return url.protocol.startsWith("socks");
}

function excludes(entry: string, target: URL): boolean {
  if (entry === "*") return true;
  const host = hostOf(target).replace(/\.$/, "");
  if (entry === "<local>") return !/[.:]/.test(host);
  const [, name = entry, port] = /^\[(.+)\](?::(\d+))?$/.exec(entry) ?? /^([^:]+):(\d+)$/.exec(entry) ?? [];
  if (port && Number(port) !== portOf(target)) return false;
  if (isIP(host)) return name.endsWith(".*") ? host.startsWith(name.slice(0, -1)) : inSubnet(host, name);
  const domain = name.replace(/^\*?\.?|\.$/g, "");
  return host === domain || host.endsWith(`.${domain}`);
}

function inSubnet(address: string, subnet: string): boolean {
  const [, network = "", bits] = /^([^/]+)(?:\/(\d+))?$/.exec(subnet) ?? [];
  const [family, width] = isIP(address) === 6 ? (["ipv6", 128] as const) : (["ipv4", 32] as const);
  if (isIP(network) !== isIP(address) || Number(bits) > width) return false;
  const list = new BlockList();
  list.addSubnet(network, Number(bits ?? width), family);
  return list.check(address, family);
}
