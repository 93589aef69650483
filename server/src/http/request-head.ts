import { quoted } from "../base/wording";
import type { Payload } from "../codecs/payload";
import { parseAddress } from "./addresses";
import { HttpFailure, type HttpRequest } from "./exchange";
import { type Header, headerValue, TOKEN, withoutHeaders } from "./headers";

/** A request that has been checked. */
export interface Call {
  readonly method: string;
  readonly url: URL;
  readonly headers: readonly Header[];
  readonly body?: Payload;
}

export interface Additions {
  readonly authorization?: string;
  readonly proxyAuthorization?: string;
  /** From the jar. */
  readonly cookies?: readonly string[];
  readonly expectContinue?: boolean;
}

/** Given no length for any other method, Node would add `Transfer-Encoding: chunked`. */
const BODILESS = ["GET", "HEAD", "DELETE", "OPTIONS", "TRACE", "CONNECT"];

export function checkRequest({ method, url, headers = [], body }: HttpRequest): Call {
  if (!TOKEN.test(method) || method.toUpperCase() === "CONNECT") {
    throw new HttpFailure("bad-request", `${quoted(method)} is not a method that can be sent. SOAP uses POST.`);
  }
  headers.forEach(checkHeader);
  return { method: method.toUpperCase(), url: parseAddress(url), headers, body };
}

/** Every header that travels: the user's as written, then those of ours that the user did not write. */
export function completeHeaders({ method, url, headers: written, body }: Call, additions: Additions): Header[] {
  let headers = [...written];
  const set = (name: string, value: string | undefined): void => {
    if (value === undefined) return;
    checkHeader([name, value]);
    const index = headers.findIndex(([other]) => other.toLowerCase() === name.toLowerCase());
    const header: Header = [headers[index]?.[0] ?? name, value];
    headers = withoutHeaders(headers, name).toSpliced(index < 0 ? headers.length : index, 0, header);
  };
  const supply = (name: string, value: string): void => set(name, headerValue(headers, name) ?? value);

  if (headerValue(headers, "Host") === undefined) headers.unshift(["Host", url.host]);
  supply("User-Agent", "Castile");
  set("Authorization", additions.authorization);
  set("Proxy-Authorization", additions.proxyAuthorization);
  if (additions.cookies?.length) set("Cookie", mergeCookies(headerValue(headers, "Cookie"), additions.cookies));
  if (additions.expectContinue) supply("Expect", "100-continue");

  if (body?.length && /\bchunked\b/i.test(headerValue(headers, "Transfer-Encoding") ?? "")) {
    headers = withoutHeaders(headers, "Content-Length");
  } else {
    headers = withoutHeaders(headers, "Transfer-Encoding", ...(body?.length ? [] : ["Content-Length", "Expect"]));
    if (body?.length || !BODILESS.includes(method)) set("Content-Length", String(body?.length ?? 0));
  }
  supply("Connection", "keep-alive");
  return headers;
}

/** A cookie that the user wrote takes the place of the jar's of that name. */
function mergeCookies(written: string | undefined, stored: readonly string[]): string {
  const nameOf = (pair: string): string | undefined => pair.split("=")[0]?.trim();
  const taken = written?.split(";").map(nameOf) ?? [];
  return [...(written ? [written] : []), ...stored.filter((pair) => !taken.includes(nameOf(pair)))].join("; ");
}

export function checkHeader([name, value]: Header): void {
  if (!TOKEN.test(name)) {
    throw new HttpFailure("bad-request", `${quoted(name)} is not a header name. Use letters, digits and hyphens.`);
  }
  if (/[^\t\x20-\x7e\x80-\uffff]/.test(value)) {
    const what = /[\r\n]/.test(value) ? "a line break" : "a control character";
    throw new HttpFailure("bad-request", `The value of the ${name} header holds ${what}. Remove it and send again.`);
  }
}
