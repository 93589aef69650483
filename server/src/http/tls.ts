import { constants, createHash } from "node:crypto";
import { once } from "node:events";
import { isIP, type Socket } from "node:net";
import tls, { type SecureContext, type SecureContextOptions, type TLSSocket } from "node:tls";
import type { IdentityFiles } from "../keys/identity";
import { hostOf } from "./addresses";
import { certificateFailure, peerOf } from "./certificates";
import { HttpFailure } from "./exchange";
import type { Environment } from "./proxy";
import { trustedAuthorities } from "./system-trust";

/** `key`, `cert` and `ca` are paths of PEM, DER, PKCS#12 or JKS files. */
export interface TlsOptions extends Partial<IdentityFiles> {
  /** Trusted besides the system's authorities. */
  readonly ca?: string;
  /** Accepts any certificate, and outdated protocols and ciphers. */
  readonly insecure?: boolean;
}

export interface TlsSetup {
  readonly context: SecureContext;
  readonly insecure: boolean;
}

const CONTEXTS_KEPT = 8;
const OUTDATED: SecureContextOptions = {
  minVersion: "TLSv1",
  ciphers: "DEFAULT:@SECLEVEL=0",
  secureOptions: constants.SSL_OP_LEGACY_SERVER_CONNECT,
};

/** Parsing every trusted authority is slow, so contexts are kept, by their content: an edited file counts at once. */
const contexts = new Map<string, SecureContext>();

export async function prepareTls(options: TlsOptions, environment: Environment): Promise<TlsSetup> {
  const { ca, password, insecure = false } = options;
  const key = options.key ?? options.cert;
  const identity = key === undefined ? {} : await (await import("../keys/identity")).loadIdentity({ ...options, key });
  const own = ca === undefined ? [] : await (await import("../keys/identity")).loadCertificates(ca, password);
  const trust = insecure ? OUTDATED : { ca: [...own, ...(await trustedAuthorities(environment))] };
  // A partial chain lets `ca` name the server's own certificate, as a Java trust store may.
  return { context: contextFor({ ...identity, ...trust, allowPartialTrustChain: own.length > 0 }), insecure };
}

function contextFor(options: SecureContextOptions): SecureContext {
  const id = createHash("sha256").update(JSON.stringify(options)).digest("hex");
  if (contexts.size > CONTEXTS_KEPT) contexts.clear();
  try {
    const context = contexts.get(id) ?? tls.createSecureContext(options);
    contexts.set(id, context);
    return context;
  } catch (error) {
    const { reason, message } = error as Error & { reason?: string };
    const advice = "Use one with a stronger key and signature.";
    throw new HttpFailure(
      "client-certificate",
      `The client certificate cannot be used (${reason ?? message}). ${advice}`,
    );
  }
}

export async function secure(plain: Socket, url: URL, setup: TlsSetup, signal: AbortSignal): Promise<TLSSocket> {
  const host = hostOf(url);
  const socket = tls.connect({
    socket: plain,
    host,
    servername: isIP(host) ? undefined : host.replace(/\.$/, ""),
    secureContext: setup.context,
    // Node still verifies. We refuse below, before a byte of the request, so that we can describe the certificate.
    rejectUnauthorized: false,
  });
  // Whoever is using the connection at the time hears of its errors.
  socket.on("error", () => {});
  await once(socket, "secureConnect", { signal });
  if (!socket.authorized && !setup.insecure) {
    const failure = certificateFailure(String(socket.authorizationError), peerOf(socket), url);
    socket.destroy();
    throw failure;
  }
  return socket;
}
