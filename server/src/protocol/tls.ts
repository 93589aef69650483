// The questions that a download asks the user when TLS fails.

export type TlsRemedy = "trust" | "ca" | "identity" | "legacy" | "version" | "insecure";

/** Its texts come from a server, so they are never markup. */
export interface TlsQuestion {
  readonly host: string;
  readonly cause: string;
  /** The likeliest first. */
  readonly remedies: readonly TlsRemedy[];
  readonly certificate?: {
    readonly subject: string;
    readonly issuer: string;
    readonly validTo: string;
    /** SHA-256. */
    readonly fingerprint: string;
  };
}

export interface TlsAnswer {
  readonly remedy: TlsRemedy;
  /** The file for "ca" or "identity". */
  readonly path?: string;
}

/** What a key's file still needs. The answer to "cert" is a path. */
export interface KeyQuestion {
  readonly option: "cert" | "password" | "alias" | "keyPassword";
  readonly message: string;
}
