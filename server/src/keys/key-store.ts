// What a key file holds, whatever its format.
import { type PrivateKeyInput, X509Certificate } from "node:crypto";
import { Failure } from "../base/problem";

export interface KeyFile {
  readonly keys: readonly StoredKey[];
  readonly certificates: readonly StoredCertificate[];
}

export interface StoredKey {
  readonly alias?: string;
  /** Whose password opens the key: nobody's, the file's, or one that may be the entry's own. */
  readonly lock: "none" | "file" | "entry";
  /** Throws, or gives what is no key, if the password is wrong. */
  readonly open: (password: string) => PrivateKeyInput;
}

export interface StoredCertificate {
  readonly alias?: string;
  readonly certificate: X509Certificate;
}

export function wrongPassword(path: string, password: string | undefined): Failure {
  return new Failure(
    password
      ? `The password for ${path} is wrong. Check the value of password=.`
      : `${path} is protected by a password. Give it with password=.`,
  );
}
