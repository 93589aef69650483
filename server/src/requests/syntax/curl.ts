// Reads a curl command as the request that it sends. An option that is not known here is an error.
import { basename } from "node:path";
import type { Range } from "../../base/source";
import { xmlBody } from "./body";
import { readDirective } from "./directives";
import type { Body, Directive, HeaderLine, Request, RequestLine, Word } from "./model";
import { type Reading, report } from "./reading";
import { readCommand } from "./shell";
import { asWord, usesIn } from "./words";

export const CURL = /^(?:\$ +)?curl(?:\.exe)?(?=\s|$)/i;

const pairs = (list: string): [string, string][] => list.split(" ").map((pair) => [`-${pair[0]}`, pair.slice(2)]);
const SHORT = new Map([
  ...pairs("X:request H:header d:data F:form T:upload-file u:user A:user-agent e:referer b:cookie E:cert m:max-time"),
  ...pairs("o:output w:write-out k:insecure L:location G:get I:head s:silent S:show-error v:verbose i:include f:fail"),
  ...pairs("g:globoff N:no-buffer #:progress-bar D:dump-header c:cookie-jar"),
]);
const DATA = "data data-ascii data-raw data-binary data-urlencode json".split(" ");
const WITH_VALUE = [
  ...DATA,
  ..."url request header form form-string upload-file user oauth2-bearer user-agent referer cookie output".split(" "),
  ..."cert key pass cacert tls-max max-time".split(" "),
  // These change nothing of what is sent.
  ..."cert-type key-type write-out dump-header cookie-jar connect-timeout max-redirs".split(" "),
];
const FLAGS = [
  ..."insecure location get head basic digest ntlm".split(" "),
  // Nor do these.
  ..."silent show-error verbose include fail fail-with-body globoff no-buffer progress-bar no-progress-meter".split(
    " ",
  ),
  ..."compressed http1.1 tlsv1.2 ssl-no-revoke".split(" "),
];
const HEADERS: Readonly<Record<string, string>> = { "user-agent": "User-Agent", referer: "Referer", cookie: "Cookie" };
const TLS = { cert: "cert", key: "key", pass: "password", cacert: "ca", "tls-max": "version" };
const BOUNDARY = "------------------------castile-form-boundary";

interface Option {
  readonly name: string;
  readonly value: Word;
}

export interface CurlCommand extends Pick<Request, "headers" | "body" | "directives" | "output"> {
  readonly line: RequestLine;
}

export function readCurl(reading: Reading, within: Range): CurlCommand {
  const { words, end, complaint } = readCommand(reading.text, within);
  const range = { start: within.start, end };
  const complain = (at: Range, message: string): void => report(reading, "request-syntax", at, message);
  if (complaint) complain(complaint.range, complaint.message);
  for (const use of usesIn(reading.text, range)) reading.uses.push(use);
  const options = optionsIn(words.slice(words[0]?.text === "$" ? 2 : 1), complain);
  const all = (...names: string[]): Option[] => options.filter(({ name }) => names.includes(name));
  const last = (name: string): Word | undefined => all(name).at(-1)?.value;
  const made = (text: string, { start, end }: Range = { start: range.start, end: range.start }): Word => ({
    text,
    start,
    end,
  });

  const [url = made(""), second] = all("url").map(({ value }) => value);
  if (second) complain(second, "A request has one address, and this is a second. Quote a value that has spaces.");
  else if (url.text === "" && !complaint) complain(range, "The curl command has no address. Add one.");
  const [data, fields, upload] = [all(...DATA), all("form", "form-string"), last("upload-file")];
  const written = upload ? { kind: "file" as const, ...upload, path: upload } : bodyOf(reading, data, fields, complain);
  const query = last("get") && data.map(dataOf).join("&");
  const body = query ? undefined : written;

  const headers = all("header", ...Object.keys(HEADERS)).flatMap(({ name, value }): HeaderLine[] => {
    const line = name === "header" ? value.text : `${HEADERS[name]}: ${value.text}`;
    const [, key, sign, text = ""] = /^([^\s:;]+)\s*([:;])\s*([^]*)/.exec(line) ?? [];
    if (name === "cookie" && !text.includes("=")) complain(value, "A file of cookies is not read. Write name=value.");
    if (key === undefined) complain(value, 'Expected a header, as "Name: value".');
    // To curl, "Name:" leaves a header out and "Name;" sends it empty.
    if (key === undefined || (sign === ":" && text === "")) return [];
    return [{ start: value.start, end: value.end, name: made(key, value), value: made(text.trim(), value) }];
  });
  const supply = (name: string, value: string): void => {
    if (!headers.some((header) => header.name.text.toLowerCase() === name.toLowerCase()))
      headers.push({ ...made(""), name: made(name), value: made(value) });
  };
  if (last("json")) for (const name of ["Content-Type", "Accept"]) supply(name, "application/json");
  if (fields.length > 0) supply("Content-Type", `multipart/form-data; boundary=${BOUNDARY}`);
  // curl would call an envelope a form too, which no service takes.
  if (body && !/^\s*<|^@.*\.xml$/i.test(data[0]?.value.text ?? "<"))
    supply("Content-Type", "application/x-www-form-urlencoded");

  const usual = last("head") ? "HEAD" : upload ? "PUT" : body ? "POST" : "GET";
  const address = (/^(?:\w+:\/\/|\{\{)/.test(url.text) ? "" : "http://") + url.text;
  const whole = made(query ? `${address}${address.includes("?") ? "&" : "?"}${query}` : address, url);
  const line = { kind: "request", ...range, method: last("request") ?? made(usual), url: whole, isCurl: true } as const;
  const directives = directivesOf(last).map((text) => placed(readDirective(made(text), reading.grammar), range.start));
  const path = last("output");
  const output = path && !/^(?:-|\/dev\/null|nul)$/i.test(path.text) ? { path, replaces: true } : undefined;
  return { line, headers, body, directives, output };
}

type Complain = (at: Range, message: string) => void;

function optionsIn(words: readonly Word[], complain: Complain): Option[] {
  const options: Option[] = [];
  const pending = words.toReversed();
  for (let word = pending.pop(); word; word = pending.pop()) {
    if (!word.text.startsWith("-")) {
      options.push({ name: "url", value: word });
      continue;
    }
    const isLong = word.text.startsWith("--");
    const [flag = "", rest = ""] = isLong ? word.text.split(/=(.*)/s) : [word.text.slice(0, 2), word.text.slice(2)];
    const name = isLong ? flag.slice(2) : (SHORT.get(flag) ?? "");
    if (WITH_VALUE.includes(name)) {
      const value = rest === "" ? pending.pop() : { ...word, text: rest };
      if (value) options.push({ name, value });
      else complain(word, `curl's ${flag} needs a value. Add one.`);
    } else if (FLAGS.includes(name)) {
      options.push({ name, value: word });
      if (rest && !isLong) pending.push({ ...word, text: `-${rest}` });
    } else {
      complain(
        word,
        `curl's option ${flag} is not supported here. Remove it, or write the request as POST and an address.`,
      );
      // Whether a value follows is not known.
      if (options.some((one) => one.name === "url"))
        while (pending.at(-1)?.text.startsWith("-") === false) pending.pop();
    }
  }
  return options;
}

function bodyOf(reading: Reading, data: Option[], fields: Option[], complain: Complain): Body | undefined {
  const given = [...data, ...fields];
  const [first] = given;
  if (!first) return undefined;
  const { start, end, text } = first.value;
  if (fields.length > 0) {
    if (data.length > 0) complain(first.value, "curl takes either --data or --form. Remove one of them.");
    return { kind: "text", start, end, content: `${fields.map(fieldOf).join("")}--${BOUNDARY}--\r\n` };
  }
  const file = data.find(
    ({ name, value }) => (name === "data-urlencode" ? /^[^=]*@/ : /^@/).test(value.text) && name !== "data-raw",
  );
  if (file && (data.length > 1 || text === "@-" || file.name === "data-urlencode")) {
    complain(file.value, "Data can come from one named file alone. Write --data-binary @FILE, or the data itself.");
  } else if (file) {
    const joinsLines = file.name === "data" || file.name === "data-ascii";
    return { kind: "file", start, end, path: { text: text.slice(1), start, end }, joinsLines };
  }
  const content = data.map(dataOf).join("&");
  const inside = { start: start + 1, end: end - 1 };
  const isInPlace = content.startsWith("<") && reading.text.slice(inside.start, inside.end) === content;
  return isInPlace ? xmlBody(reading, inside) : { kind: "text", start, end, content };
}

function dataOf({ name, value: { text } }: Option): string {
  if (name !== "data-urlencode") return text;
  const sign = text.indexOf("=");
  const encoded = text
    .slice(sign + 1)
    .replace(/\{\{[^{}]*\}\}|[^\w.~-]/gu, (found) =>
      found.startsWith("{{")
        ? found
        : found === " "
          ? "+"
          : Buffer.from(found).toString("hex").toUpperCase().replace(/../g, "%$&"),
    );
  return (sign > 0 ? text.slice(0, sign + 1) : "") + encoded;
}

function fieldOf({ name: option, value: { text } }: Option): string {
  const [name = "", written = ""] = text.split(/=(.*)/s);
  const [value = "", ...more] = option === "form" ? written.split(/;\s*(?=type=|filename=)/) : [written];
  const bare = (word: string): string => (option === "form" ? word.replace(/^"(.*)"$/s, "$1") : word);
  const [type, fileName] = ["type=", "filename="].map((key) =>
    more.find((one) => one.startsWith(key))?.slice(key.length),
  );
  const path = option === "form" && /^[@<]/.test(value) ? bare(value.slice(1)) : undefined;
  const shown = fileName ?? (path && value.startsWith("@") ? basename(path) : undefined);
  return [
    `--${BOUNDARY}`,
    `Content-Disposition: form-data; name="${name}"${shown ? `; filename="${bare(shown)}"` : ""}`,
    ...((type ?? shown) ? [`Content-Type: ${type ?? "application/octet-stream"}`] : []),
    "",
    path === undefined ? bare(value) : `< ${/^(?:[./\\{]|[a-z]:)/i.test(path) ? "" : "./"}${path}`,
    "",
  ].join("\r\n");
}

function directivesOf(last: (name: string) => Word | undefined): string[] {
  const [login, token, time] = ["user", "oauth2-bearer", "max-time"].map((name) => last(name)?.text);
  const [user = "", password = "{{$secret PASSWORD}}"] = login?.split(/:(.*)/s) ?? [];
  const scheme = ["ntlm", "digest"].find(last) ?? "basic";
  const tls = Object.entries(TLS).flatMap(([option, name]) => {
    const [value, secret] = last(option)?.text.split(name === "cert" ? /(?<=..):(.*)/s : /$^/) ?? [];
    return [...(value ? [`${name}=${asWord(value)}`] : []), ...(secret ? [`password=${asWord(secret)}`] : [])];
  });
  if (last("insecure")) tls.push("insecure");
  return [
    login && `@auth ${scheme} ${asWord(user)} ${asWord(password)}`,
    token && `@auth bearer ${asWord(token)}`,
    tls.length > 0 && `@tls ${tls.join(" ")}`,
    time && `@timeout ${asWord(time)}`,
    !last("location") && "@no-redirect",
  ].filter((text) => typeof text === "string" && text !== "") as string[];
}

/** A directive that an option stands for is not written anywhere, so all its parts are empty ranges at one place. */
function placed(directive: Directive, offset: number): Directive {
  const nowhere = { start: offset, end: offset };
  const found = directive.arguments.map(({ description, word, value }) => ({
    description,
    word: { ...word, ...nowhere },
    value: { ...value, ...nowhere },
  }));
  return { ...directive, ...nowhere, nameRange: nowhere, words: [], arguments: found };
}
