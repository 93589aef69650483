// What the @wss directives ask for.

import type { IdentityFiles } from "../keys/identity";
import type { CipherName, DigestName, KeyIdentifierName, KeyTransportName, SignatureName } from "./algorithms";
import type { Part } from "./parts";

/** One `@wss` directive, with its defaults filled in. Paths are as written. */
export type SecurityStep =
  HeaderStep | UsernameStep | TimestampStep | SignStep | EncryptStep | VerifyStep | DecryptStep;

export interface HeaderStep {
  readonly kind: "header";
  readonly actor?: string;
  readonly mustUnderstand: boolean;
}

export interface UsernameStep {
  readonly kind: "username";
  readonly user: string;
  readonly password?: string;
  readonly digest: boolean;
  readonly nonce: boolean;
  readonly created: boolean;
}

export interface TimestampStep {
  readonly kind: "timestamp";
  readonly seconds: number;
  readonly milliseconds: boolean;
}

export interface SignStep extends IdentityFiles {
  readonly kind: "sign";
  readonly signature: SignatureName;
  readonly digest: DigestName;
  readonly keyIdentifier: KeyIdentifierName;
  readonly parts: readonly Part[];
  readonly prefixes: readonly string[];
}

export interface EncryptStep {
  readonly kind: "encrypt";
  readonly cert: string;
  readonly password?: string;
  readonly alias?: string;
  readonly cipher: CipherName;
  readonly transport: KeyTransportName;
  readonly keyIdentifier: KeyIdentifierName;
  readonly parts: readonly Part[];
}

export interface VerifyStep {
  readonly kind: "verify";
  readonly trust: string;
  readonly password?: string;
  readonly parts: readonly Part[];
  readonly skew?: number;
}

export interface DecryptStep extends IdentityFiles {
  readonly kind: "decrypt";
}

export interface SecurityContext {
  /** Turns a path as written in a directive into one that can be opened. */
  readonly resolvePath?: (path: string) => string;
  readonly now?: Date;
}

export function isForResponse(step: SecurityStep): step is VerifyStep | DecryptStep {
  return step.kind === "verify" || step.kind === "decrypt";
}

export function pathIn({ resolvePath }: SecurityContext, path: string): string {
  return resolvePath?.(path) ?? path;
}

export function filesIn(context: SecurityContext, files: IdentityFiles): IdentityFiles {
  return { ...files, key: pathIn(context, files.key), cert: files.cert && pathIn(context, files.cert) };
}
