import { readSecurityDirective } from "../../security/directive";
import { SECURITY_STEPS, usageOf } from "../../security/directive-table";
import type { SecurityStep } from "../../security/steps";
import { checkArguments } from "./directives";
import type { ArgumentDescription, Complaint, Directive, DirectiveDescription, DirectiveForm, Grammar } from "./model";
import { checkPacing } from "./pacing";
import { hasVariable } from "./words";

type Type = ArgumentDescription["type"];

export function required(name: string, type: Type, summary: string): ArgumentDescription {
  return { name, form: "positional", type, summary, required: true };
}

export function optional(name: string, type: Type, summary: string): ArgumentDescription {
  return { name, form: "positional", type, summary };
}

export function restOfLine(name: string, type: Type, summary: string): ArgumentDescription {
  return { name, form: "rest", type, summary, required: true };
}

function option(name: string, type: Type, summary: string): ArgumentDescription {
  return { name, form: "option", type, summary };
}

function choices(argument: ArgumentDescription, summaries: Record<string, string>): ArgumentDescription {
  const values = Object.entries(summaries).map(([value, summary]) => [value, { summary }] as const);
  return { ...argument, values: Object.fromEntries(values) };
}

/** A directive with one form. A sign in its usage may be written or left out. */
export function simple(usage: string, summary: string, ...described: ArgumentDescription[]): DirectiveDescription {
  return { summary, forms: [{ usage, summary, arguments: described, sign: / ([=<]) /.exec(usage)?.[1] }] };
}

/** A form whose keyword is the second word of its usage. */
export function keyed<Usage extends string>(
  usage: Usage,
  summary: string,
  ...described: ArgumentDescription[]
): DirectiveForm & { readonly keyword: SecondWord<Usage> } {
  const keyword = usage.split(" ")[1] as SecondWord<Usage>;
  return { keyword, usage, summary, arguments: described, sign: / ([=<]) /.exec(usage)?.[1] };
}

type SecondWord<Usage> = Usage extends `${string} ${infer Rest}`
  ? Rest extends `${infer Word} ${string}`
    ? Word
    : Rest
  : never;

const COMPARISON = "optionally ==, !=, <, <=, >, >=, contains or matches with a value";
const PATTERN = "A JavaScript regular expression, which (?i) at its start makes blind to letter case";
const LOGIN = [required("USER", "text", "The user's name"), required("PASSWORD", "secret", "The password")];

export const DIRECTIVES = {
  name: {
    summary: "Names the request, for --name and for test reports",
    forms: [
      {
        usage: "@name ID",
        summary: "Names the request, for --name and for test reports",
        arguments: [restOfLine("ID", "text", "The request's name")],
        sign: "=",
      },
    ],
  },
  contract: simple(
    "@contract PATH|URL",
    "The WSDL that the request and its response are checked against",
    restOfLine("PATH", "contract", "A path from this file, or a URL"),
  ),
  port: simple(
    "@port NAME",
    "The contract's port or binding, where it has several",
    required("NAME", "port", "The name of a port or a binding"),
  ),
  operation: simple(
    "@operation NAME",
    "The contract's operation; by default it is found from the body",
    required("NAME", "operation", "The operation's name"),
  ),
  codec: simple(
    "@codec text|mtom|swa|fastinfoset",
    "How the message is packed; Content-Type stays that of the plain envelope",
    choices(required("CODEC", "choice", "The codec"), {
      text: "Plain XML; attachments are inlined as base64",
      mtom: "MTOM/XOP: attachments and large base64 values go as binary parts",
      swa: "SOAP with Attachments",
      fastinfoset: "Fast Infoset, the binary form of XML",
    }),
  ),
  attach: {
    ...simple(
      "@attach ID PATH [MEDIA-TYPE]",
      "Attaches a file, which the body refers to as cid:ID",
      required("ID", "text", "What follows cid: in the body, or the name of a MIME part"),
      required("PATH", "path", "The file"),
      optional("MEDIA-TYPE", "text", "By default the one that the file's extension suggests"),
    ),
    repeatable: true,
  },
  addressing: simple(
    "@addressing [on|off|2004]",
    "Adds the WS-Addressing headers that the envelope lacks; by default as the contract asks",
    choices(optional("MODE", "choice", "Whether to add them"), {
      on: "WS-Addressing 1.0, or the version that the contract asks for",
      off: "Add none, whatever the contract asks",
      2004: "The submission of August 2004",
    }),
  ),
  auth: {
    summary: "Authenticates over HTTP",
    forms: [
      keyed("@auth basic USER PASSWORD", "Basic authentication", ...LOGIN),
      keyed("@auth digest USER PASSWORD", "Digest authentication", ...LOGIN),
      keyed("@auth ntlm USER PASSWORD", "NTLMv2; the user may be DOMAIN\\name", ...LOGIN),
      keyed("@auth bearer TOKEN", "A bearer token", required("TOKEN", "secret", "The token")),
      keyed(
        "@auth oauth2 token=URL client=ID [secret=] [scope=] [user= password=] [authorize=URL]",
        "OAuth 2: client credentials; with user=, the password grant; with authorize=, a login in the browser",
        { ...option("token", "text", "The address of the token endpoint"), required: true },
        { ...option("client", "text", "The client's id"), required: true },
        option("secret", "secret", "The client's secret"),
        option("scope", "text", "The scopes; several go in double quotes"),
        option("user", "text", "The user's name, for the password grant"),
        option("password", "secret", "The user's password"),
        option("authorize", "text", "The address of the authorization endpoint, for the code with PKCE"),
        option("redirect", "text", "The registered address on this machine that the browser returns to"),
        option("audience", "text", "The API that the token is for, where the server asks for it so"),
        option("resource", "text", "The API that the token is for, by RFC 8707"),
      ),
    ],
  },
  tls: simple(
    "@tls [key=FILE] [cert=FILE] [password=] [ca=FILE] [legacy] [version=1.2] [insecure]",
    "A client certificate, and whom to trust",
    option("key", "path", "Your private key: a PEM, DER, PKCS#12 or JKS file"),
    option("cert", "path", "Your certificate, where the key's file does not hold it"),
    option("password", "secret", "The password of the file"),
    option("alias", "text", "Which entry of a store that has several"),
    option("keypassword", "secret", "The password of the key, where it differs from the store's"),
    option("ca", "path", "Certificates to trust besides the system's"),
    {
      name: "legacy",
      form: "flag",
      type: "text",
      summary: "Allow outdated versions and ciphers; the certificate is still checked",
    },
    choices(option("version", "choice", "The highest version of TLS to offer"), {
      "1.2": "For a server that asks for the client certificate after the request",
      "1.3": "The default",
      "1.1": "Outdated; implies legacy",
      "1.0": "Outdated; implies legacy",
    }),
    { name: "insecure", form: "flag", type: "text", summary: "Accept any certificate, and outdated protocols" },
  ),
  timeout: simple(
    "@timeout SECONDS",
    "How long the whole exchange may take",
    required("SECONDS", "seconds", "The time limit"),
    choices(optional("UNIT", "choice", "Another unit"), { ms: "Milliseconds", s: "Seconds", m: "Minutes" }),
  ),
  wss: {
    summary: "A step of WS-Security; the steps apply in the order written",
    repeatable: true,
    forms: Object.entries(SECURITY_STEPS).map(([keyword, step]) => ({
      keyword,
      usage: usageOf(keyword as SecurityStep["kind"]),
      ...step,
    })),
    check: checkSecurity,
  },
  expect: {
    summary: "What the response must be for the request to pass",
    check: checkExpectation,
    repeatable: true,
    forms: [
      keyed(
        "@expect status N",
        "The HTTP status is N",
        restOfLine("N", "text", 'A status such as 200 or 2xx, or several with commas; "not" may stand first'),
      ),
      keyed(
        "@expect fault [CODE]",
        "The response is a fault",
        optional("CODE", "text", "Its code or a subcode, with or without a prefix"),
      ),
      keyed("@expect no-fault", "The service answered, and not with a fault"),
      keyed("@expect valid", "The response is valid by the contract"),
      keyed("@expect time < MS", "The exchange takes less than this", required("MS", "number", "Milliseconds")),
      keyed(
        "@expect xpath EXPR",
        "The expression is true of the response, or finds something in it",
        restOfLine("EXPR", "xpath", "XPath 3.1, with the prefixes of the request's envelope"),
      ),
      keyed(
        "@expect json PATH [== VALUE]",
        "The JSON response has something at the path, or has this value there",
        restOfLine("TEST", "text", `A JSONPath, and ${COMPARISON}`),
      ),
      keyed(
        "@expect header NAME [== VALUE]",
        "The response has the header, or has it with this value",
        restOfLine("TEST", "text", `The header's name, and ${COMPARISON}`),
      ),
      keyed("@expect answer", "Any whole answer will do, also a fault or a page"),
      keyed("@expect soap", "The answer is an envelope; a fault will do"),
      keyed(
        "@expect contains TEXT",
        "The response has this text",
        restOfLine("TEXT", "text", "As it stands in the body"),
      ),
      keyed(
        "@expect not-contains TEXT",
        "The response lacks this text",
        restOfLine("TEXT", "text", "As it would stand in the body"),
      ),
      keyed("@expect matches PATTERN", "Some of the response matches", restOfLine("PATTERN", "text", PATTERN)),
      keyed("@expect not-matches PATTERN", "None of the response matches", restOfLine("PATTERN", "text", PATTERN)),
      keyed(
        "@expect xml [XPATH ==] XML",
        "An element of the response is this one",
        restOfLine("XML", "text", "On one line; * stands for any text or content"),
      ),
    ],
  },
  data: simple(
    "@data FILE",
    "Runs the request once for each row, whose columns are variables",
    restOfLine("PATH", "path", "A CSV file with a header, or a JSON array of objects"),
  ),
  wait: {
    ...simple("@wait TIME", "Pauses before the request", restOfLine("TIME", "text", "Such as 2 s or 500 ms")),
    check: checkPacing,
  },
  retry: {
    ...simple(
      "@retry N [every TIME]",
      "Sends the request again until it passes",
      restOfLine("TIME", "text", "How often at most, and the pause: 1 s by default"),
    ),
    check: checkPacing,
  },
  skip: simple("@skip [REASON]", "Leaves the request out of a run, and reports it as skipped", {
    ...restOfLine("REASON", "text", "Why"),
    required: false,
  }),
  prompt: {
    ...simple(
      "@prompt NAME [QUESTION]",
      "Asks for the value of {{NAME}} at each send",
      required("NAME", "variable", "The variable's name"),
      { ...restOfLine("QUESTION", "text", "What to ask"), required: false },
    ),
    repeatable: true,
  },
  "no-redirect": simple("@no-redirect", "Takes a redirect for the answer"),
  "no-cookie-jar": simple("@no-cookie-jar", "Neither sends the kept cookies nor keeps new ones"),
  capture: {
    ...simple(
      "@capture NAME = XPATH",
      "Keeps a value of the response as {{NAME}}, for later requests",
      required("NAME", "variable", "The variable's name"),
      restOfLine(
        "XPATH",
        "xpath",
        `XPath 3.1, with the prefixes of the request's envelope; or "json PATH", or "header NAME"`,
      ),
    ),
    repeatable: true,
  },
} satisfies Grammar["directives"];

export type DirectiveName = keyof typeof DIRECTIVES;

/** The keywords of a directive's forms. A `switch` over them stops compiling when a form is added. */
export type KeywordOf<Name extends DirectiveName> = NonNullable<
  (typeof DIRECTIVES)[Name]["forms"][number] extends { keyword: infer Keyword } ? Keyword : never
>;

export function keywordOf<Name extends DirectiveName>(directive: Directive, name: Name): KeywordOf<Name> | undefined {
  return directive.name === name ? (directive.form?.keyword as KeywordOf<Name> | undefined) : undefined;
}

export const REQUEST_GRAMMAR: Grammar = { directives: DIRECTIVES, firstLine: "request" };

/** Those of REST Client and of JetBrains' HTTP client that do nothing here, each with what happens instead. */
export const FOREIGN_DIRECTIVES: ReadonlyMap<string, string> = new Map([
  ["note", "The request is sent without a question."],
  ["no-log", "The exchange goes to the history, without its secrets."],
  ["no-auto-encoding", "Variables in a query or a form are encoded."],
  ["use-os-credentials", "Give the login with @auth."],
  ["connection-timeout", "Use @timeout."],
]);

/** The words of a `@wss` directive as security/ reads them: its keywords in lower case. */
export function securityWordsOf({ form, arguments: written }: Directive): string[] {
  const words = written.map(({ description, value }) => {
    if (description?.form === "flag") return description.name;
    return description?.form === "option" ? `${description.name}=${value.text}` : value.text;
  });
  return [form?.keyword ?? "", ...words];
}

function checkSecurity(directive: Directive): Complaint | undefined {
  const reading = readSecurityDirective(securityWordsOf(directive));
  if (reading.kind !== "complaint") return undefined;
  const { index, message, replacement } = reading;
  return { range: directive.arguments[index - 1]?.word ?? directive, message, replacement };
}

/** `200`, `200, 202`, `2xx` or `not 401, 403`. */
export const STATUS_LIST = /^(not\s+)?(\d[\dx]*(?:(?:\s*,\s*|\s+)\d[\dx]*)*)$/i;

function checkExpectation(directive: Directive): Complaint | undefined {
  const {
    form,
    arguments: [first],
  } = directive;
  const isWrong =
    form?.keyword === "status" && first && !hasVariable(first.value.text) && !STATUS_LIST.test(first.value.text);
  if (isWrong) return { range: first.value, message: "N must be a number, or a list such as 200, 3xx." };
  return form && checkArguments(directive, form);
}
