// What a user can say about TLS, and how advice names it. A request file, a command and the editor each have their own words.

import type { IdentityFiles } from "../keys/identity";
import type { KeyOptionNames } from "../keys/key-store";
import { type FailureKind, HttpFailure, type TlsPeer } from "./exchange";

export const TLS_VERSIONS = ["1.0", "1.1", "1.2", "1.3"] as const;
export type TlsVersion = (typeof TLS_VERSIONS)[number];

/** `key`, `cert` and `ca` are paths of PEM, DER, PKCS#12 or JKS files. */
export interface TlsOptions extends Partial<IdentityFiles> {
  /** Trusted besides the system's authorities. */
  readonly ca?: string;
  /** Likewise, as PEM: certificates that the user was shown and accepted. */
  readonly trusted?: readonly string[];
  /** Accepts any certificate, and all that `legacy` does. */
  readonly insecure?: boolean;
  /** Allows outdated versions, ciphers, signatures and renegotiation. */
  readonly legacy?: boolean;
  /** The highest version to offer. */
  readonly version?: TlsVersion;
  readonly isForProxy?: boolean;
  /** By default, that of `@tls`. */
  readonly wording?: TlsWording;
}

/** A change to the options that may cure a failure. "version" is to offer TLS 1.2 at most. */
export type TlsRemedy = "ca" | "identity" | "legacy" | "version" | "insecure";

export interface TlsWording {
  /** Each ends a sentence such as "Allow them with …". A remedy that is out of the user's reach has none. */
  readonly remedies: Readonly<Partial<Record<TlsRemedy, string>>>;
  /** A sentence for where no remedy is in reach. */
  readonly otherwise?: string;
  readonly keyOptions?: KeyOptionNames;
}

export const DIRECTIVE_WORDING: TlsWording = {
  remedies: {
    ca: '"# @tls ca=FILE"',
    identity: '"# @tls key=FILE cert=FILE"',
    legacy: '"# @tls legacy"',
    version: '"# @tls version=1.2"',
    insecure: '"# @tls insecure"',
  },
};

export function hasIdentity({ key, cert }: TlsOptions): boolean {
  return !!(key ?? cert);
}

export function allowsLegacy({ legacy, insecure, version }: TlsOptions): boolean {
  return !!legacy || !!insecure || version === "1.0" || version === "1.1";
}

export function offersTls13({ version = "1.3" }: TlsOptions): boolean {
  return version === "1.3";
}

/** What of the options for `own` also holds at another origin, where a redirect or an import leads. */
export function tlsForOtherOrigin(options: TlsOptions, own: URL, other: URL): TlsOptions {
  const { ca, trusted, password, legacy, insecure, version, wording = DIRECTIVE_WORDING } = options;
  const isSameHost = own.hostname === other.hostname;
  const withheld: TlsRemedy[] = isSameHost ? ["identity"] : ["identity", "insecure", "version"];
  const remedies = Object.entries(wording.remedies).filter(([remedy]) => !withheld.includes(remedy as TlsRemedy));
  const otherwise = `What is given for ${own.host} does not hold for ${other.host}. Use that address itself, or map it in a catalog if it is an import.`;
  return {
    ...{ ca, trusted, password, legacy, ...(isSameHost && { insecure, version }) },
    wording: { ...wording, remedies: Object.fromEntries(remedies), otherwise },
  };
}

/** For the handshake with a proxy that is reached over TLS. */
export function tlsForProxy(options: TlsOptions, { insecure }: { readonly insecure?: boolean }): TlsOptions {
  const { ca, trusted, password, legacy, wording = DIRECTIVE_WORDING } = options;
  const remedies = { ca: wording.remedies.ca, legacy: wording.remedies.legacy };
  const otherwise = "Check the proxy's address, or ask who runs it.";
  return { ca, trusted, password, legacy, insecure, isForProxy: true, wording: { ...wording, remedies, otherwise } };
}

/** `own` wins. A client certificate is taken whole from one or the other. */
export function withTlsDefaults(own: TlsOptions | undefined, defaults: TlsOptions | undefined): TlsOptions | undefined {
  if (!defaults) return own;
  const { key, cert, password = own?.password, alias, keyPassword } = own && hasIdentity(own) ? own : defaults;
  return {
    ...{ key, cert, password, alias, keyPassword },
    ca: own?.ca ?? defaults.ca,
    insecure: own?.insecure || defaults.insecure,
    legacy: own?.legacy || defaults.legacy,
    version: own?.version ?? defaults.version,
    wording: hasIdentity(defaults) && !(own && hasIdentity(own)) ? defaults.wording : undefined,
  };
}

const ADVICE: Readonly<Record<TlsRemedy, (how: string, options: TlsOptions) => string>> = {
  ca: (how) => `Trust it or its issuer with ${how}.`,
  identity: (how, options) => `Give ${hasIdentity(options) ? "another" : "a"} client certificate with ${how}.`,
  legacy: (how) => `Allow outdated TLS versions and ciphers with ${how}.`,
  version: (how) => `Offer TLS 1.2 at most with ${how}.`,
  insecure: (how) => `Skip the check with ${how}.`,
};

/** The cause, then the remedies that the user can reach, as alternatives. */
export function withTlsAdvice(cause: string, remedies: readonly TlsRemedy[], options: TlsOptions): string {
  const { remedies: names, otherwise } = options.wording ?? DIRECTIVE_WORDING;
  const advice = remedies.flatMap((remedy) => (names[remedy] ? ADVICE[remedy](names[remedy], options) : []));
  if (advice.length === 0 && remedies.length > 0 && otherwise) return `${cause} ${otherwise}`;
  return [cause, ...advice.map((step, index) => (index ? `Or ${step[0]?.toLowerCase()}${step.slice(1)}` : step))].join(
    " ",
  );
}

export interface TlsTrouble {
  /** The server's, also where a redirect led there. */
  readonly url: URL;
  /** Whole sentences. */
  readonly cause: string;
  /** The likeliest first. */
  readonly remedies: readonly TlsRemedy[];
  /** The certificate that was refused, and its PEM. */
  readonly refused?: { readonly peer: TlsPeer; readonly pem: string };
}

/** A failure that other TLS options may cure. The editor offers them as choices. */
export class TlsFailure extends HttpFailure {
  readonly isOfProxy: boolean;

  constructor(
    kind: FailureKind,
    readonly trouble: TlsTrouble,
    options: TlsOptions,
  ) {
    super(kind, withTlsAdvice(trouble.cause, trouble.remedies, options), trouble.refused?.peer);
    this.isOfProxy = options.isForProxy ?? false;
  }
}
