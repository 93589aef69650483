// What a mail, a wiki, a log or a browser puts around all of a text, and how to take it off again.

export interface Wrapping {
  /** Completes "This text has …". */
  readonly cause: string;
  /** `head` is the text's start. */
  readonly shows: (head: string) => boolean;
  /** The text may be spoilt by it without any error. */
  readonly isSilent?: boolean;
  readonly undo: (text: string) => string;
}

const firstTagOf = (head: string): string => /<[^>]*>?.{0,4}/.exec(head)?.[0] ?? "";
const linesOf = (head: string): string[] => head.split(/[\r\n]+/).filter((line) => line.trim() !== "");
const withoutOuterQuotes = (text: string): string => text.replace(/^\s*"([^]*)"[\s,;]*$/, "$1");

const JSON_ESCAPES: Readonly<Record<string, string>> = { n: "\n", r: "\r", t: "\t" };
const HTML_ESCAPES: Readonly<Record<string, string>> = { lt: "<", gt: ">", amp: "&", quot: '"', apos: "'", nbsp: " " };
const FENCE = /^[ \t]*(?:(?:```+|~~~+)[\w ]*|\{(?:code|noformat)[^}\r\n]*\})[ \t]*(?:\r?\n|$)/gm;
const LINE_NUMBER = /^[ \t]*(\d+)(?:[.:]|[ \t]?\|)?(?:[ \t]|$)/;
/** UTF-8 that was read as Windows-1252. */
const MISREAD: Readonly<Record<string, string>> = {
  "ï»¿": "",
  "Â\u00a0": " ",
  "Â ": " ",
  "â€œ": "“",
  "â€\u009d": "”",
};

export const BROWSER_VIEW: Wrapping = {
  cause: "what a browser's tree view adds",
  shows: (head) => /^(?:[^<]|<[?!][^>]*>)*?(?:This XML file does not appear|^[ \t]*[-−▼]\s*<)/my.test(head),
  undo: (text) =>
    text.replace(
      /^\s*This XML file does not appear to have any style[^<]*|^[ \t]*[-−▼][ \t\r\n]*(?=<[^/])|^\s+(?=<\?xml\s)/gm,
      "",
    ),
};

/** The outermost come first. */
export const WRAPPINGS: readonly Wrapping[] = [
  {
    cause: "a mail's quoted-printable encoding (=3D)",
    shows: (head) => /=3D["']/.test(firstTagOf(head)),
    undo: (text) =>
      text.replace(/=\r?\n/g, "").replace(/(?:=[\dA-F]{2})+/g, (escapes) => {
        const bytes = Buffer.from(escapes.replaceAll("=", ""), "hex");
        return bytes.toString(bytes.toString().includes("\ufffd") ? "latin1" : "utf8");
      }),
  },
  {
    cause: 'the ">" marks of a quoted mail',
    shows: (head) => {
      const [first = "", ...rest] = linesOf(head);
      return /^>|:\s*$/.test(first) && /^>.*</m.test(head) && rest.slice(0, 3).every((line) => line.startsWith(">"));
    },
    undo: (text) => text.replace(/^[^><\r\n][^\r\n]*:\s*(?=>)/, "").replace(/^> ?/gm, ""),
  },
  {
    cause: 'the "+" marks of a diff',
    shows: (head) => head.includes("<") && linesOf(head).every((line) => line.startsWith("+")),
    undo: (text) => text.replace(/^\+/gm, ""),
  },
  {
    cause: "the marks of a code block",
    shows: (head) => head.trimStart().search(FENCE) === 0,
    undo: (text) => text.replace(FENCE, "").trimStart(),
  },
  {
    cause: "line numbers",
    shows: (head) => {
      const [first, second] = linesOf(head).map((line) => Number(LINE_NUMBER.exec(line)?.[1]));
      return second === (first ?? NaN) + 1;
    },
    undo: (text) => text.replace(new RegExp(LINE_NUMBER, "gm"), "").trimStart(),
  },
  {
    cause: "the backslashes of a JSON or program string",
    shows: (head) => /=\\"|>\\[nr]/.test(firstTagOf(head)) || /^\s*"?\\u003c/i.test(head),
    undo: (text) =>
      withoutOuterQuotes(text).replace(/\\(?:u([\da-f]{4})|([nrt"'/\\]))/gi, (_, code?: string, sign: string = "") =>
        code ? String.fromCharCode(parseInt(code, 16)) : (JSON_ESCAPES[sign] ?? sign),
      ),
  },
  {
    cause: "the doubled quotes of a spreadsheet's cell",
    shows: (head) => /=""[^\s"/>?]/.test(firstTagOf(head)) && /^\s*"/.test(head),
    undo: (text) => withoutOuterQuotes(text).replaceAll('""', '"'),
  },
  {
    cause: "its markup escaped as for a web page (&lt;)",
    shows: (head) => /^[^<]*&lt;[?\w]/.test(head) && !head.includes("<"),
    undo: (text) =>
      text.replace(/&(?:(lt|gt|amp|quot|apos|nbsp)|#(3[49]));/g, (_, name: string, code?: string) =>
        code ? String.fromCharCode(Number(code)) : (HTML_ESCAPES[name] ?? ""),
      ),
  },
  {
    cause: "signs that look like angle brackets",
    shows: (head) => /^\s*[＜‹]/.test(head),
    undo: (text) => text.replace(/[＜‹]/g, "<").replace(/[＞›]/g, ">"),
  },
  {
    cause: "characters that were read in the wrong encoding",
    shows: (head) => /^ï»¿|=â€|>[\r\n]+Â[ \u00a0]/.test(head),
    undo: (text) => text.replace(/ï»¿|Â[ \u00a0]|â€[œ\u009d]/g, (misread) => MISREAD[misread] ?? misread),
  },
  BROWSER_VIEW,
];
