import type { Problem } from "../../base/problem";
import type { Range, Source } from "../../base/source";
import type { ArgumentDescription as SecurityArgument } from "../../security/directive-table";
import type { XmlDocument } from "../../xml/tree";

// A request file as it is written. All ranges are offsets into the file's text.

export interface RequestFile extends Source {
  readonly variables: readonly Definition[];
  /** Those above the first `###`, where no request is. They hold for every request. */
  readonly directives: readonly Directive[];
  readonly requests: readonly Request[];
  /** In order. Those in comments do not count. */
  readonly uses: readonly VariableUse[];
  /** Of the file's own grammar. A body's are in its `xml`. */
  readonly problems: readonly Problem[];
}

/** `text` is without quotes; the range includes them. */
export interface Word extends Range {
  readonly text: string;
}

/** `@name = value` */
export interface Definition extends Range {
  readonly name: Word;
  readonly value: Word;
}

/** From its `###` line to the next one. */
export interface Request extends Range {
  /** What follows the `###`. */
  readonly title: Word | undefined;
  /** From `@name`. */
  readonly name: string | undefined;
  /** The file's that it does not replace, then its own. */
  readonly directives: readonly Directive[];
  /** Undefined where the body comes at once: the request then goes to the port's address. */
  readonly line: RequestLine | StatusLine | undefined;
  readonly headers: readonly HeaderLine[];
  readonly body: Body | undefined;
  /** `>> FILE`, or `>>! FILE`, which replaces one that exists. */
  readonly output?: { readonly path: Word; readonly replaces: boolean } | undefined;
}

export interface RequestLine extends Range {
  readonly kind: "request";
  readonly method: Word | undefined;
  readonly url: Word;
  /** The range is that of a whole curl command, in which the headers and the body lie too. */
  readonly isCurl?: boolean;
}

export interface StatusLine extends Range {
  readonly kind: "status";
  readonly status: number;
  readonly reason: string;
}

export interface HeaderLine extends Range {
  readonly name: Word;
  readonly value: Word;
}

/** Without the white space around it. "text" is a body that does not start with `<`, or that takes in files. */
export type Body = Range &
  (
    | { readonly kind: "xml"; readonly xml: XmlDocument }
    | {
        readonly kind: "text";
        /** Where it differs from the file's text, as in a curl command. */
        readonly content?: string;
      }
    | ({ readonly kind: "file" } & Include)
  );

/** `< FILE`, `<@ FILE` or `<@ENCODING FILE` */
export interface Include {
  readonly path: Word;
  /** Undefined without an `@`. */
  readonly encoding?: string | undefined;
  /** curl's `--data @FILE` leaves out the file's line ends. */
  readonly joinsLines?: boolean;
}

/** From the `@` to the end of the line. */
export interface Directive extends Range {
  /** In lower case, without the `@`. */
  readonly name: string;
  readonly nameRange: Range;
  /** All that follows the name, split at white space outside quotes and `{{…}}`. */
  readonly words: readonly Word[];
  /** Undefined where the table does not have the directive. */
  readonly description: DirectiveDescription | undefined;
  /** Undefined where the first word is none of the description's keywords. */
  readonly form: DirectiveForm | undefined;
  /** The words after the form's keyword. */
  readonly arguments: readonly Argument[];
}

export interface Argument {
  /** Undefined for a word that the form does not take. */
  readonly description: ArgumentDescription | undefined;
  readonly word: Word;
  /** The word without its `name=`. A choice is in lower case. */
  readonly value: Word;
}

/** `{{name}}` or `{{$name argument}}`, with its braces. */
export interface VariableUse extends Range {
  readonly name: Word;
  readonly argument: string;
  /** `{{%name}}` is percent-encoded wherever it stands. */
  readonly isEncoded?: boolean;
}

export interface Grammar {
  /** By name in lower case, without the `@`. */
  readonly directives: Readonly<Record<string, DirectiveDescription>>;
  /** Whether a block opens with `POST URL` or with `HTTP/1.1 200 OK`. */
  readonly firstLine: "request" | "status";
}

export interface DirectiveDescription {
  readonly summary: string;
  readonly repeatable?: boolean;
  /** One without a keyword, or several that the first word chooses between. */
  readonly forms: readonly DirectiveForm[];
  /** Checks the words in place of the check that the forms imply. */
  readonly check?: (directive: Directive) => Complaint | undefined;
}

export interface DirectiveForm {
  readonly keyword?: string;
  /** `@auth basic USER PASSWORD` */
  readonly usage: string;
  readonly summary: string;
  readonly arguments: readonly ArgumentDescription[];
  /** A sign, such as `=`, that may stand between the arguments and means nothing. */
  readonly sign?: string;
}

export interface ArgumentDescription extends Omit<SecurityArgument, "form" | "type"> {
  /** "rest" is the rest of the line, spaces and all. */
  readonly form: SecurityArgument["form"] | "rest";
  /** A `contract` is a path or a URL; a `variable` is the name of one. */
  readonly type: SecurityArgument["type"] | "contract" | "port" | "operation" | "number" | "xpath" | "variable";
}

export interface Complaint {
  readonly range: Range;
  readonly message: string;
  readonly replacement?: string | undefined;
}
