// Advice on answers that refuse a request.

import { listOf } from "../base/wording";
import { readStart } from "../codecs/payload";
import { type Auth, type Authenticator, offeredSchemes } from "./auth/authenticator";
import { HttpFailure, type HttpResponse, type TlsPeer } from "./exchange";
import { proxyName } from "./explain";
import { headerValue } from "./headers";
import type { HttpProxy } from "./proxy";
import type { Call } from "./request-head";
import { ASKED_TOO_LATE, mayBeAskedTooLate } from "./tls-errors";
import { DIRECTIVE_WORDING, type TlsOptions, withTlsAdvice } from "./tls-options";

const SCHEME_NAMES: Record<Auth["scheme"], string> = {
  basic: "Basic",
  digest: "Digest",
  ntlm: "NTLM",
  bearer: "Bearer",
  any: "a user and password",
};
/** How nginx, Apache, Tomcat and Go word it. */
const WANTS_TLS = /plain HTTP request was sent to HTTPS|speaking plain HTTP to an SSL|requires TLS|to an HTTPS server/i;
const WANTS_CERTIFICATE = /No required SSL certificate|The SSL certificate error|\b403\.(7|16)\b/i;

/** Says why a 401 stands. */
export function unauthorized(call: Call, response: HttpResponse, authenticator: Authenticator | undefined): string {
  const schemes = offeredSchemes(response);
  const { host } = call.url;
  const asks = `${host} asks for ${schemes.length ? `${listOf(schemes)} ` : ""}authentication (401)`;
  if (!authenticator) {
    return headerValue(call.headers, "Authorization")
      ? `${asks}, and refused the Authorization header. Check its value.`
      : `${asks}. Give credentials with "# @auth".`;
  }
  const { scheme } = authenticator.auth;
  const fits = (offered: string): boolean =>
    scheme === "any" || offered.toLowerCase().replace("negotiate", "ntlm") === scheme;
  if (!authenticator.hasTried || (schemes.length > 0 && !schemes.some(fits))) {
    return `${asks}, in a form that ${SCHEME_NAMES[scheme]} cannot answer. Check the scheme in "# @auth".`;
  }
  if (authenticator.isNegotiating) {
    return schemes.some((name) => /^ntlm$/i.test(name))
      ? `${host} offers NTLM but did not go on with its handshake (401), so no password was tested. Check that NTLM is turned on there, and that no proxy is in the way.`
      : `${host} takes Kerberos only (Negotiate) and sent no NTLM challenge, so no password was tested. Ask for NTLM to be allowed there.`;
  }
  if (scheme === "bearer") return `${host} refused the token (401). Check that it has not expired.`;
  const windows = schemes.some((name) => /^(ntlm|negotiate)$/i.test(name));
  return `${host} refused the user or the password (401). Check both${windows ? "; write the user as DOMAIN\\name" : ""}.`;
}

export function proxyRefusal(response: HttpResponse, url: URL, proxy: HttpProxy | undefined): HttpFailure {
  const name = proxy ? proxyName(proxy).replace("the", "The") : "A proxy on the way";
  if (response.status !== 407) {
    return new HttpFailure(
      "proxy-refused",
      `${name} opened no tunnel to ${url.host} (status ${response.status}). Check the address, or exclude the host with http.noProxy or NO_PROXY.`,
    );
  }
  const schemes = offeredSchemes(response);
  return new HttpFailure(
    "proxy-authentication",
    proxy?.url.username || proxy?.authorization
      ? `${name} refused the credentials (407). Check them; it takes ${listOf(schemes) || "an unnamed scheme"}.`
      : `${name} asks for ${schemes.length ? `${listOf(schemes)} ` : ""}authentication (407). Write the proxy's address as http://user:password@host:port.`,
  );
}

/** Some servers answer a mistake in TLS with an error page. */
export async function tlsAdvice(
  url: URL,
  { response: { status, body }, tls: peer }: { readonly response: HttpResponse; readonly tls?: TlsPeer },
  options: TlsOptions,
): Promise<string | undefined> {
  if (status !== 400 && status !== 403) return undefined;
  const page = (await readStart(body, 8_000)).toString("latin1");
  if (url.protocol === "http:") {
    return WANTS_TLS.test(page) ? `${url.host} expects TLS. Try https:// in place of http://.` : undefined;
  }
  // An envelope comes from the service, so the request got past its web server.
  if (status === 403 && mayBeAskedTooLate(peer?.protocol, options) && !/Envelope\b/.test(page)) {
    return withTlsAdvice(`${url.host} refused the request. ${ASKED_TOO_LATE}`, ["version"], options);
  }
  if (!WANTS_CERTIFICATE.test(page)) return undefined;
  return withTlsAdvice(`${url.host} requires a client certificate that it trusts.`, ["identity"], options);
}

export function unusedTrust({ wording = DIRECTIVE_WORDING }: TlsOptions): string {
  const { ca, insecure, legacy } = wording.remedies;
  return `With ${insecure} any certificate is accepted, so ${ca} has no effect. For outdated TLS with the check, use ${legacy}.`;
}
