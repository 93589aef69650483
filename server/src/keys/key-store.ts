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

export type KeyOption = "cert" | "password" | "alias" | "keyPassword";

/** How the user gives each option from where they are. */
export type KeyOptionNames = Readonly<Record<KeyOption, string>>;

const IN_DIRECTIVES: KeyOptionNames = {
  cert: "cert=",
  password: "password=",
  alias: "alias=",
  keyPassword: "keypassword=",
};

/** An option is missing or wrong. The message names it as a directive does, unless it is `reworded`. */
export class KeyOptionNeeded extends Failure {
  constructor(
    readonly option: KeyOption,
    private readonly words: (names: KeyOptionNames) => string,
    names = IN_DIRECTIVES,
  ) {
    super(words(names));
  }

  /** The message without the name of the option: for a prompt that asks for the option itself. */
  get situation(): string {
    return this.option === "alias"
      ? this.message.replace(/ with alias=\.$/, ".")
      : this.message.replace(/ (?:Give|Check|Name) [^.]*\.$/, "");
  }

  reworded(names: KeyOptionNames | undefined): KeyOptionNeeded {
    return new KeyOptionNeeded(this.option, this.words, names);
  }
}

export function wrongPassword(path: string, password: string | undefined): Failure {
  return new KeyOptionNeeded("password", (names) =>
    password
      ? `The password for ${path} is wrong. Check the value of ${names.password}.`
      : `${path} is protected by a password. Give it with ${names.password}.`,
  );
}
