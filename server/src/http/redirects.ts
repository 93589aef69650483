import { quoted } from "../base/wording";
import { publicAddress } from "./addresses";
import type { HttpResponse } from "./exchange";
import { headerValue, holdsCredentials, withoutHeaders } from "./headers";
import type { Call } from "./request-head";

export interface Redirect {
  /** Absent where the redirect is not to be followed. */
  readonly next?: Call;
  readonly note?: string;
}

const REDIRECTS = [301, 302, 303, 307, 308];

/** RFC 9110 §15.4. */
export function redirectOf(call: Call, { status, headers }: HttpResponse, confidentialBody = false): Redirect {
  const location = headerValue(headers, "Location");
  if (!REDIRECTS.includes(status) || location === undefined) return {};
  const url = URL.canParse(location, call.url.href) ? new URL(location, call.url) : undefined;
  if (url?.protocol !== "http:" && url?.protocol !== "https:") {
    return { note: `The server redirects (${status}) to ${quoted(location)}, which is not an HTTP address.` };
  }
  const start = `The server redirects (${status}) to ${publicAddress(url)}.`;
  const declined = (reason: string): Redirect => ({
    note: `${start} This was not followed, since ${reason}. If that is the service's address, send the request there.`,
  });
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
export function forStrangers(call: Call): Call {
  return { ...call, headers: withoutHeaders(call.headers, "Host").filter(([name]) => !holdsCredentials(name)) };
}
