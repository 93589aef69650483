import { readFileSync } from "node:fs";
import fc from "fast-check";
import { expect, test } from "vitest";
import { rangeOf } from "../../../server/src/base/spans";
import { parseRequestFile } from "../../../server/src/requests/syntax/parse";
import { asWord, wordsOf } from "../../../server/src/requests/syntax/words";
import { loadFixture, reportedIn } from "../../support/fixture";
import { CANCEL, envelope, ORDERS } from "../sending";

const FILE = `@customer = C-1001

### Place an order
# @name order
// @auth ntlm "CORP\\a b" {{$secret PASSWORD}}
# @wss sign key="my key.p12" password={{$secret KEY}}
# @contract ./orders.wsdl
# @expect time < 500
# @capture id=//*:id[. = "a b"]
POST http://127.0.0.1:8088/orders
  ?a={{customer}} 
Content-Type: text/xml; charset=utf-8
# SOAPAction: "old"

${envelope(`${CANCEL}<!-- {{unused}} -->`)}

###
GET http://127.0.0.1:8088/ HTTP/1.1

< ./body.xml
`;

const parse = (text: string, uri = "file:///a.soap") => parseRequestFile({ uri, text });

function summary(text: string) {
  const { variables, requests, uses, problems } = parse(text);
  return {
    variables: variables.map(({ name, value }) => [name.text, value.text]),
    uses: uses.map(({ name, argument }) => `${name.text} ${argument}`.trim()),
    problems: problems.map(({ message }) => message),
    requests: requests.map(({ title, name, directives, line, headers, body }) => ({
      title: title?.text,
      name,
      directives: directives.map((one) => [
        one.name,
        one.form?.keyword,
        ...one.arguments.map(({ value }) => value.text),
      ]),
      line: line?.kind === "request" && [line.method?.text, line.url.text],
      headers: headers.map((header) => [header.name.text, header.value.text]),
      body: body?.kind === "file" ? body.path.text : body && text.slice(body.start, body.end),
    })),
  };
}

test("every kind of line", () => {
  expect(summary(FILE)).toEqual({
    variables: [["customer", "C-1001"]],
    uses: ["$secret PASSWORD", "$secret KEY", "customer"],
    problems: [],
    requests: [
      {
        title: "Place an order",
        name: "order",
        directives: [
          ["name", undefined, "order"],
          ["auth", "ntlm", "CORP\\a b", "{{$secret PASSWORD}}"],
          ["wss", "sign", "my key.p12", "{{$secret KEY}}"],
          ["contract", undefined, "./orders.wsdl"],
          ["expect", "time", "500"],
          ["capture", undefined, "id", '//*:id[. = "a b"]'],
        ],
        line: ["POST", "http://127.0.0.1:8088/orders?a={{customer}}"],
        headers: [["Content-Type", "text/xml; charset=utf-8"]],
        body: envelope(`${CANCEL}<!-- {{unused}} -->`),
      },
      { directives: [], line: ["GET", "http://127.0.0.1:8088/"], headers: [], body: "./body.xml" },
    ],
  });
});

test.each(["\r\n", "\r"])("line ends %j", (end) => expect(summary(FILE.replaceAll("\n", end))).toEqual(summary(FILE)));

test("letter case does not count in directives, their keywords and their options", () => {
  const { requests, problems } = summary("# @CODEC MTOM\n# @WSS Sign KEY=A.p12 KeyId=SKI\npost http://h/");
  expect(problems).toEqual([]);
  expect(requests[0].directives).toEqual([
    ["codec", undefined, "mtom"],
    ["wss", "sign", "A.p12", "ski"],
  ]);
});

test("an expression in double quotes is that expression, not a string that is always true", () => {
  const { requests } = summary(`# @expect xpath "//a = 'b'"\n# @expect xpath "a" = "b"\nPOST http://h/`);
  expect(requests[0].directives.map((words) => words[2])).toEqual(["//a = 'b'", '"a" = "b"']);
});

test("directives and comments after the last tag are not body", () => {
  const [request] = summary(
    "POST http://h/\n\n\n<?xml version='1.0'?>\n<a>\n# text\n</a>\n# @expect valid\n// end\n",
  ).requests;
  expect(request.body).toBe("<?xml version='1.0'?>\n<a>\n# text\n</a>");
  expect(request.directives).toEqual([["expect", "valid"]]);
});

test("directives above the first ### hold for each request that does not replace them", () => {
  const text =
    "# @timeout 5\n# @expect valid\n###\n# @timeout 9\n# @expect no-fault\nPOST http://h/\n###\nPOST http://h/";
  expect(summary(text).requests.map(({ directives }) => directives.map((words) => words.at(-1)))).toEqual([
    ["valid", "9", "no-fault"],
    ["5", "valid"],
  ]);
});

test("the directives of other clients are passed over", () => {
  expect(summary("# @no-redirect\n# @prompt otp\n# @name = a\n# @timeout 600 ms\nhttp://h/").problems).toEqual([]);
});

test("an answer file has status lines", () => {
  const { requests, problems } = parse("# @delay 5\nHTTP/1.1 503 Busy\nRetry-After: 1", "file:///a.mock.soap");
  expect(problems).toEqual([]);
  expect(requests[0].line).toMatchObject({ kind: "status", status: 503, reason: "Busy" });
});

test("any text can be written as one word", () => {
  fc.assert(
    fc.property(fc.array(fc.string({ unit: fc.constantFrom(...' "\\a{=\t') })), (texts) => {
      const text = texts.map(asWord).join(" ");
      expect(wordsOf({ text, start: 0, end: text.length }).words.map((word) => word.text)).toEqual(texts);
    }),
  );
});

test("a path with half of a surrogate pair is a missing file", async () => {
  const { workspace, uri } = await loadFixture("//- main.soap\n");
  workspace.documents.setText(uri, "POST http://h/\n\n< \ud800.xml");
  expect(await reportedIn(workspace, uri)).toMatchObject([{ code: "missing-file" }]);
});

test("a mutated file is parsed and checked, with every range inside it", async () => {
  const { workspace, uri } = await loadFixture("//- main.soap\n");
  for (const [name, text] of Object.entries(ORDERS)) workspace.documents.setText(uri.replace("main.soap", name), text);
  const snippets =
    readFileSync(new URL("../../../snippets/soap.json", import.meta.url), "utf8").match(/# @[^"\\]*/g) ?? [];
  const pieces = [
    ...'\n\r"<>@#=:\\\0%'.split(""),
    "\n###",
    "{{",
    "}}",
    "{{$",
    "\n\n",
    "< ",
    "😀",
    "\ud800",
    "constructor",
    "__proto__",
  ];
  const inserts = fc.constantFrom(...pieces, ...snippets.map((line) => `\n${line}\n`));
  const edits = fc.array(fc.tuple(fc.nat(FILE.length), fc.nat(12), inserts), { minLength: 1, maxLength: 6 });
  await fc.assert(
    fc.asyncProperty(edits, async (changes) => {
      const text = changes.reduce(
        (whole, [at, count, piece]) => whole.slice(0, at) + piece + whole.slice(at + count),
        FILE,
      );
      const { requests, uses, problems, variables } = parse(text);
      const parts = requests.flatMap(({ directives, headers, line, body }) => [
        ...directives.flatMap((one) => [one, ...one.words, ...one.arguments.map(({ value }) => value)]),
        ...headers.flatMap(({ name, value }) => [name, value]),
        ...[line, body].filter((part) => part !== undefined),
      ]);
      const ranges = [...requests, ...parts, ...uses, ...variables, ...problems.map(({ span }) => rangeOf(span))];
      expect(ranges.filter(({ start, end }) => !(0 <= start && start <= end && end <= text.length))).toEqual([]);
      for (const { start, end } of uses) expect(text.slice(start, end)).toMatch(/^\{\{[^]*\}\}$/);
      workspace.documents.setText(uri, text);
      expect((await reportedIn(workspace, uri)).filter(({ length }) => length < 0)).toEqual([]);
    }),
    { numRuns: Number(process.env.CASTILE_FUZZ_RUNS ?? 300) },
  );
});
