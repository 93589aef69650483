import { quoted } from "../base/wording";
import { pathOf, publicAddress } from "./addresses";
import type { HttpResponse } from "./exchange";
import { headerValue, mayHoldCredentials, withoutHeaders } from "./headers";
import type { Call } from "./request-head";

export interface Redirect {
  /** Absent where the redirect is not to be followed. */
  readonly next?: Call;
  readonly note?: string;
}

export interface RedirectOptions {
  /** False takes a redirect for the answer. */
  readonly followsRedirects?: boolean;
  /** The body holds credentials, such as a WS-Security token, and follows no redirect to another origin. */
  readonly confidentialBody?: boolean;
  /** A header or an address of which this is true goes to no other origin. */
  readonly holdsSecret?: (text: string) => boolean;
}

const REDIRECTS = [301, 302, 303, 307, 308];

/** RFC 9110 §15.4. */
export function redirectOf(call: Call, { status, headers }: HttpResponse, options: RedirectOptions): Redirect {
  const { followsRedirects = true, confidentialBody, holdsSecret } = options;
  const location = headerValue(headers, "Location");
  if (!followsRedirects || !REDIRECTS.includes(status) || location === undefined) return {};
  const url = URL.canParse(location, call.url.href) ? new URL(location, call.url) : undefined;
  if (url?.protocol !== "http:" && url?.protocol !== "https:") {
    return { note: `The server redirects (${status}) to ${quoted(location)}, which is not an HTTP address.` };
  }
  const start = `The server redirects (${status}) to ${publicAddress(url)}.`;
  const declined = (reason: string): Redirect => ({
    note: `${start} This was not followed, since ${reason}. If that is the service's address, send the request there.`,
  });
  if (url.origin !== call.url.origin && holdsSecret?.(pathOf(url))) return declined("that address holds a secret");
  const onlyReads = call.method === "GET" || call.method === "HEAD";
  if (!onlyReads && status < 303) return declined(`it would turn the ${call.method} into a GET or repeat it`);
  if (!onlyReads && status === 303) {
    const plain = call.headers.filter(([name]) => !/^(content-|transfer-encoding$|expect$|soapaction$)/i.test(name));
    return {
      next: { method: "GET", url, headers: plain },
      note: `${start} The answer was fetched from there with a GET, without the body.`,
    };
  }
  if (call.body?.length && url.origin !== call.url.origin) {
    if (confidentialBody) return declined("the body holds credentials");
    if (call.url.protocol === "https:" && url.protocol === "http:")
      return declined("the body would travel without TLS");
  }
  return { next: { ...call, url }, note: onlyReads ? undefined : `${start} The ${call.method} was repeated there.` };
}

/** The call as another origin than the user's may see it. */
export function forStrangers(call: Call, { holdsSecret }: RedirectOptions): Call {
  const headers = withoutHeaders(call.headers, "Host");
  return { ...call, headers: headers.filter(([name, value]) => !mayHoldCredentials(name) && !holdsSecret?.(value)) };
}
