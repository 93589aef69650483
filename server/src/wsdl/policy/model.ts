/** What a contract's policies ask of one request: the alternative that suits Castile best, and the others. */
export interface Policy extends Demands {
  /** Present if any alternative has it; `required` if all do. */
  readonly addressing?: { readonly version: AddressingVersion; readonly required: boolean };
  readonly mtom?: { readonly required: boolean };
  /** The other ways to satisfy the service, where their security differs. */
  readonly otherwise: readonly Demands[];
  /** References to policies that the contract does not hold. What those demand is not known. */
  readonly unresolved: readonly string[];
  /** There were too many alternatives to consider them all. */
  readonly truncated: boolean;
}

export type AddressingVersion = "1.0" | "2004";

/** One alternative. Algorithms, key identifiers and parts go by the names that `@wss` gives them. */
export interface Demands {
  readonly https: boolean;
  readonly httpAuthentication?: "basic" | "digest" | "ntlm" | "negotiate";
  readonly clientCertificate: boolean;
  readonly timestamp: boolean;
  readonly username?: UsernameDemand;
  /** The message's signature, then any that endorse it. */
  readonly signatures: readonly SignatureDemand[];
  readonly encryption?: EncryptionDemand;
  readonly encryptBeforeSigning: boolean;
  /** The parts of the response that the service signs, and whether it encrypts any. */
  readonly response: { readonly signed: readonly string[]; readonly encrypted: boolean };
  /** What Castile cannot do, by name. */
  readonly unsupported: readonly string[];
  /** The names of assertions that Castile does not know. Most are vendors' settings that ask nothing of a client. */
  readonly unknown: readonly string[];
}

export interface UsernameDemand {
  readonly password: "text" | "digest" | "none";
  readonly nonce: boolean;
  readonly created: boolean;
}

export interface SignatureDemand {
  readonly parts: readonly string[];
  readonly signature: string;
  readonly digest: string;
  readonly keyIdentifier: string;
}

export interface EncryptionDemand {
  readonly parts: readonly string[];
  readonly cipher: string;
  readonly transport: string;
  readonly keyIdentifier: string;
}
