import { constants, createHash } from "node:crypto";
import { once } from "node:events";
import { isIP, type Socket } from "node:net";
import tls, { type SecureContext, type SecureContextOptions, type TLSSocket } from "node:tls";
import { hostOf } from "./addresses";
import { certificateFailure, verificationError } from "./certificates";
import type { Environment } from "./proxy";
import { trustedAuthorities } from "./system-trust";
import { type LibraryError, reasonOf } from "./tls-errors";
import { allowsLegacy, TlsFailure, type TlsOptions } from "./tls-options";

export interface TlsSetup {
  readonly context: SecureContext;
  readonly options: TlsOptions;
  /** The PEM of the certificates that the user trusts. */
  readonly own: readonly string[];
}

const CONTEXTS_KEPT = 8;
const PROTOCOLS = { "1.0": "TLSv1", "1.1": "TLSv1.1", "1.2": "TLSv1.2", "1.3": "TLSv1.3" } as const;
const LEGACY: SecureContextOptions = {
  minVersion: "TLSv1",
  // BoringSSL leaves these two out of ALL, and both libraries pass over a name that they lack.
  ciphers: "ALL:ECDHE-RSA-AES128-SHA256:DES-CBC3-SHA:!aNULL:!eNULL:!PSK:!SRP",
  secureOptions: constants.SSL_OP_LEGACY_SERVER_CONNECT,
};

/** Parsing every trusted authority is slow, so contexts are kept, by their content: an edited file counts at once. */
const contexts = new Map<string, SecureContext>();
let securityLevelZero: string | undefined;

export async function prepareTls(url: URL, options: TlsOptions, environment: Environment): Promise<TlsSetup> {
  const { ca, trusted = [], password, insecure, version, wording } = options;
  const key = options.key ?? options.cert;
  const keys = (): Promise<typeof import("../keys/identity")> => import("../keys/identity");
  const identity = key === undefined ? {} : await (await keys()).loadIdentity({ ...options, key }, wording?.keyOptions);
  const named =
    ca === undefined ? [] : await (await keys()).loadCertificates(ca, password, undefined, wording?.keyOptions);
  const own = [...named, ...trusted];
  const settings: SecureContextOptions = {
    ...identity,
    ...(allowsLegacy(options) && { ...LEGACY, ciphers: `${LEGACY.ciphers}${(securityLevelZero ??= probeLevels())}` }),
    ...(version && { maxVersion: PROTOCOLS[version] }),
    ...(!insecure && { ca: [...own, ...(await trustedAuthorities(environment))] }),
    // A partial chain lets `ca` name the server's own certificate, as a Java trust store may.
    allowPartialTrustChain: own.length > 0,
  };
  try {
    return { context: contextFor(settings), options, own };
  } catch (error) {
    const reason = reasonOf(error as LibraryError);
    const cause = `The ${key === undefined ? "TLS settings" : "client certificate"} cannot be used (${reason}).`;
    const isWeak = /too (weak|small)/.test(reason) && !allowsLegacy(options);
    throw new TlsFailure(
      "client-certificate",
      { url, cause, remedies: isWeak ? ["legacy", "identity"] : ["identity"] },
      options,
    );
  }
}

/** OpenSSL allows old versions and signatures at level 0 only. BoringSSL has no levels, and refuses a list with one. */
function probeLevels(): string {
  try {
    tls.createSecureContext({ ciphers: "DEFAULT:@SECLEVEL=0", ca: [] });
    return ":@SECLEVEL=0";
  } catch {
    return "";
  }
}

function contextFor(options: SecureContextOptions): SecureContext {
  const id = createHash("sha256").update(JSON.stringify(options)).digest("hex");
  if (contexts.size > CONTEXTS_KEPT) contexts.clear();
  const context = contexts.get(id) ?? tls.createSecureContext(options);
  contexts.set(id, context);
  return context;
}

/** Tells whether the certificate passed the check, which with `insecure` it need not. */
export async function secure(
  plain: Socket,
  url: URL,
  setup: TlsSetup,
  signal: AbortSignal,
): Promise<{ socket: TLSSocket; verified: boolean }> {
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
  const code = verificationError(socket, url, setup.own);
  if (code !== undefined && !setup.options.insecure) {
    const failure = certificateFailure(code, socket, url, setup.options);
    socket.destroy();
    throw failure;
  }
  return { socket, verified: code === undefined };
}
