import { quoted } from "../../base/wording";
import { parseMediaType } from "../../codecs/mime/media-type";
import { headerValue } from "../../http/headers";
import { hasIdentity, offersTls13 } from "../../http/tls-options";
import { readEnvelope } from "../../soap/envelope";
import { otherVersion, SOAP } from "../../soap/versions";
import type { Composed } from "./compose";
import { codecOf } from "./encode";
import type { Received } from "./receive";

/** Why the answer is not what a SOAP service gives, and what to try. Undefined for a fault too. */
export function whyNotSoap(composed: Composed, received: Received): string | undefined {
  const { response, envelope, fault, damage } = received;
  const { status, statusText, kind } = response;
  const answered = `The server answered ${`${status} ${statusText.slice(0, 60)}`.trim()}`;
  const succeeded = status >= 200 && status < 300;
  if (damage !== undefined) return damage;
  if (fault || (succeeded && (envelope || !composed.envelope))) return undefined;
  if (succeeded && kind === "empty") {
    const operation = composed.lookup.target?.operation;
    if (!operation?.output) return undefined;
    return `${answered} with no body, but "${operation.name}" has a response. Check the address, and the server's log.`;
  }
  return `${answered} with ${describeBody(received)}. ${adviceOn(composed, received)}`;
}

function isLoginPage({ response: { kind, body } }: Received): boolean {
  const title = titleOf(body) ?? "";
  return (
    kind === "html" &&
    (/type\s*=\s*["']?password|SAMLRequest/i.test(body) || /\b(?:log|sign)[ -]?(?:in|on)\b/i.test(title))
  );
}

function titleOf(page: string): string | undefined {
  return /<(?:title|h1)[^<>]{0,200}>([^<]{1,300})/i.exec(page)?.[1]?.replace(/\s+/g, " ").trim();
}

function describeBody(received: Received): string {
  const { response, document, envelope } = received;
  const { kind, body, headers } = response;
  const title = kind === "html" ? titleOf(body) : undefined;
  if (envelope) return "an envelope that holds no fault";
  if (kind === "html")
    return `${isLoginPage(received) ? "a login page" : "an HTML page"}${title ? `, ${quoted(title)}` : ""}`;
  if (kind === "empty") return "no body";
  if (kind === "binary") return `binary data (${quoted(headerValue(headers, "Content-Type") ?? "no type")})`;
  if (document?.root) return `XML whose root is ${quoted(document.root.name)}`;
  return `${kind === "json" ? "JSON" : "text"} instead of SOAP: ${quoted(body.trim(), 120)}`;
}

function adviceOn(composed: Composed, received: Received): string {
  const { status } = received.response;
  const read = received.document && readEnvelope(received.document);
  if (status === 400 && /header|too long/i.test(titleOf(received.response.body) ?? ""))
    return "It refused the request's headers. Check Host, and the size of cookies and tokens.";
  if (status === 411) return "It wants a Content-Length. Remove the Transfer-Encoding header.";
  if (status === 415) return adviceOnExpectedType(composed, received) ?? adviceOnMediaType(composed);
  if (status === 401) return composed.settings.auth ? "It did not accept the login." : "Give credentials with @auth.";
  if (isLoginPage(received)) return "Give credentials with @auth, or send the request that logs in first.";
  if (status === 403) return adviceOnRefusal(composed);
  if (status === 404 || status === 410)
    return "Nothing is at this address. Check its path against the contract's port.";
  if (status === 405)
    return `This address does not take ${composed.method}. Check that it is the service's, not its WSDL's.`;
  if (status === 413) return "The request is too large for it. Send less, or raise the server's limit.";
  if (status === 429) return "It limits how often it may be called. Try again later.";
  if (status >= 502 && status <= 504)
    return "A gateway cannot reach the service. Check that it runs, or try again later.";
  if (status >= 500) return "It failed without a SOAP fault. Check the request's action, and see the server's log.";
  if (status >= 400) return "It refused the request. Check the envelope's syntax, the Content-Type and the action.";
  if (status >= 300) return "Send the request to the address that it names.";
  if (read?.kind === "not-envelope" && read.cause === "version") return read.reason;
  return "Check that the address is the service's, and not that of its WSDL or of a web page.";
}

function adviceOnRefusal({ url, settings: { tls = {} } }: Composed): string {
  if (!hasIdentity(tls))
    return "Check whether the service needs other credentials, a client certificate (@tls) or a VPN.";
  const check =
    "Check that the service accepts this client certificate, and whether it needs other credentials or a VPN.";
  if (!offersTls13(tls) || !/^https:/i.test(url)) return check;
  return `${check} One that asks for the certificate only after the request needs "# @tls version=1.2".`;
}

/** WCF names the type that it wants in the reason phrase; others do in the page, or in Accept (RFC 9110 §15.5.16). */
function adviceOnExpectedType(composed: Composed, { response }: Received): string | undefined {
  const { statusText, body, headers } = response;
  const named = /(?:expected|supported ones are|accepts?)[^'"[\n]{0,30}['"[]?\b([a-z]+\/[^'\]\r\n<]+)/i;
  const expected = named.exec(`${statusText}\n${body.slice(0, 4000)}`)?.[1] ?? headerValue(headers, "Accept") ?? "";
  const sent = parseMediaType(headerValue(composed.headers, "Content-Type"));
  const { essence, parameters } = parseMediaType(expected);
  const codec = codecOf(composed);
  if (/msbin/.test(essence)) {
    return `The service speaks .NET binary encoding (${essence}), not text. Use a port with a text binding.`;
  }
  if (essence === "multipart/related" && codec !== "mtom") return 'The service expects MTOM. Add "# @codec mtom".';
  if (/fastinfoset/.test(essence) && codec !== "fastinfoset")
    return 'The service expects Fast Infoset. Add "# @codec fastinfoset".';
  if (essence === sent.essence && codec !== "text")
    return `It does not take the ${codec} codec. Write "# @codec text".`;
  if (headerValue(composed.headers, "Content-Encoding") && (expected === "" || essence === sent.essence))
    return "It may not take a compressed request. Remove the Content-Encoding header.";
  if (essence === sent.essence && parameters.charset)
    return `It expects the charset ${quoted(parameters.charset)}. Name that in the Content-Type.`;
  const isSoap = Object.values(SOAP).some(({ mediaType }) => expected.includes(mediaType));
  return expected === "" || isSoap || expected.includes("*")
    ? undefined
    : `It expects ${quoted(expected)}. Check that this is the SOAP address, or send that Content-Type.`;
}

function adviceOnMediaType(composed: Composed): string {
  const { envelope, headers } = composed;
  const codec = codecOf(composed);
  if (!envelope) return "It does not take this Content-Type. Check which it expects.";
  const { version } = envelope;
  if (!headerValue(headers, "Content-Type")?.toLowerCase().includes(SOAP[version].mediaType)) {
    return `A SOAP ${version} envelope goes with the Content-Type ${SOAP[version].mediaType}. Correct that header.`;
  }
  const other = otherVersion(version);
  const { namespace, mediaType } = SOAP[other];
  const advice = `The request is SOAP ${version}, and the service probably speaks SOAP ${other}: use the namespace "${namespace}" and ${mediaType}, or a SOAP ${version} port.`;
  return codec === "text" ? advice : `It may not take the ${codec} codec: try "@codec text". ${advice}`;
}
