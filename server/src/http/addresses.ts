import { unescape } from "node:querystring";
import { quoted } from "../base/wording";
import { HttpFailure } from "./exchange";

export interface Login {
  readonly user: string;
  readonly password: string;
}

export function parseAddress(text: string): URL {
  const url = /^\s*https?:\/\//i.test(text) && URL.canParse(text) ? new URL(text) : undefined;
  if (url) return url;
  const shown = quoted(text.replace(/[^/]*@/, ""));
  throw new HttpFailure("bad-request", `${shown} is not an HTTP address. Write it as http(s)://host[:port]/path.`);
}

/** Without the brackets of an IPv6 address. */
export function hostOf(url: URL): string {
  return url.hostname.replace(/^\[|\]$/g, "");
}

export function portOf(url: URL): number {
  return Number(url.port || (url.protocol === "https:" ? 443 : 80));
}

export function authorityOf(url: URL): string {
  return `${url.hostname}:${portOf(url)}`;
}

/** The path and the query. `url.search` would lose a lone "?". */
export function pathOf(url: URL): string {
  return url.pathname + (url.search || (url.href.split("#")[0]?.endsWith("?") ? "?" : ""));
}

/** Without user, password and fragment. */
export function publicAddress(url: URL): string {
  return url.origin + pathOf(url);
}

export function loginOf(url: URL): Login | undefined {
  return url.username ? { user: unescape(url.username), password: unescape(url.password) } : undefined;
}
