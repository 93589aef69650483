import { LIMITS } from "../base/limits";
import { listOf, quoted } from "../base/wording";
import { ACCEPT_ENCODING, decompress } from "../codecs/compression";
import { readPayload } from "../codecs/payload";
import { Spool } from "../codecs/spool";
import type { Login } from "./addresses";
import { offeredSchemes } from "./auth/authenticator";
import type { HttpClient, SendOptions } from "./client";
import { type Exchange, HttpFailure } from "./exchange";
import { type Header, headerValue, headerValues } from "./headers";
import { overLimit } from "./response-body";
import { ASKED_TOO_LATE, mayBeAskedTooLate } from "./tls-errors";
import { hasIdentity, TlsFailure, type TlsOptions } from "./tls-options";

export interface DownloadOptions extends SendOptions {
  /** Answers whichever of NTLM, Digest and Basic the server asks for. */
  readonly credentials?: Login;
  readonly headers?: readonly Header[];
}

export interface Download {
  /** Decompressed. */
  readonly bytes: Uint8Array;
  /** From `Content-Type`. */
  readonly charset?: string;
  readonly contentType?: string;
  /** After redirects: the base of the document's relative locations. */
  readonly url: string;
}

/** A 401: the caller may ask the user for credentials, and download `url` with them. */
export class CredentialsNeeded extends HttpFailure {
  constructor(
    /** Of the server that asked, which after a redirect may have another origin. */
    readonly url: string,
    readonly schemes: readonly string[],
    /** Whether credentials were sent. */
    readonly refused: boolean,
  ) {
    const asks = `asks for ${schemes.length ? `${listOf(schemes)} ` : ""}authentication (401)`;
    const defect = refused ? `${asks}, and refused the credentials. Check them.` : `${asks}. Give credentials for it.`;
    super("authentication", `${url} ${defect}`);
  }
}

const DEFAULT_HEADERS: readonly Header[] = [
  ["Accept", "text/xml, application/xml, application/wsdl+xml, */*;q=0.8"],
  ["Accept-Encoding", ACCEPT_ENCODING],
];

/** Fetches one document. A failure leaves nothing to dispose of. */
export async function download(client: HttpClient, url: string, options: DownloadOptions = {}): Promise<Download> {
  const { credentials, headers: own = [], maxBytes = LIMITS.documentBytes } = options;
  const auth = options.auth ?? (credentials && { scheme: "any", ...credentials });
  const headers = [...own, ...DEFAULT_HEADERS.filter(([name]) => headerValue(own, name) === undefined)];
  const exchange = await client
    .send({ method: "GET", url, headers }, { ...options, auth, maxBytes })
    .catch(async (error: unknown) => {
      if (error instanceof HttpFailure) await error.transcript?.dispose();
      throw error;
    });
  const spool = new Spool();
  try {
    checkStatus(exchange, options.tls ?? {});
    const { body, headers } = exchange.response;
    const { payload, error } = await decompress(
      body,
      headerValues(headers, "Content-Encoding").join(),
      spool,
      maxBytes,
    );
    if (error) throw payload.length === maxBytes ? overLimit(maxBytes) : new HttpFailure("cut-off", error.message);
    const contentType = headerValue(headers, "Content-Type");
    const charset = /;\s*charset\s*=\s*["']?([^\s"';,]+)/i.exec(contentType ?? "")?.[1];
    return { bytes: await readPayload(payload, maxBytes), charset, contentType, url: exchange.url };
  } finally {
    await Promise.all([exchange.dispose(), spool.dispose()]);
  }
}

function checkStatus({ url, request, response, notes, tls: peer }: Exchange, options: TlsOptions): void {
  const { status, statusText } = response;
  if (status >= 200 && status < 300) return;
  if (status === 401) {
    throw new CredentialsNeeded(url, offeredSchemes(response), !!headerValue(request.headers, "Authorization"));
  }
  let advice = 'Check the address: most services give their contract at "?wsdl".';
  if (url.includes("?") || /\.(xsd|wsdl|xml)$/i.test(url))
    advice = "Check the address, and that the document is published.";
  if (status === 403) advice = "Check whether it needs a VPN or other credentials.";
  if (status > 500) advice = "The server, or a proxy on the way, is failing. Try again later.";
  const answer = `${status}${statusText && ` ${quoted(statusText)}`}`;
  if (status === 403 && url.startsWith("https:")) {
    const isLate = mayBeAskedTooLate(peer?.protocol, options);
    const guess = `It may need ${hasIdentity(options) ? "another" : "a"} client certificate, a VPN or other credentials.`;
    const cause = `${url} answered ${answer}. ${isLate ? ASKED_TOO_LATE : guess}`;
    throw new TlsFailure("status", { url: new URL(url), cause, remedies: [isLate ? "version" : "identity"] }, options);
  }
  throw new HttpFailure("status", `${url} answered ${answer}. ${notes.join(" ") || advice}`);
}
