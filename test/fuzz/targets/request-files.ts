import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { rangeOf, sourceOf } from "../../../server/src/base/spans";
import { problemsOf } from "../../../server/src/features/diagnostics";
import { parseRequestFile } from "../../../server/src/requests/syntax/parse";
import { Workspace } from "../../../server/src/workspace/workspace";
import { example, type Target } from "../target";

const URI = "file:///project/main.soap";
const contract = new Map(
  ["orders.wsdl", "orders.xsd"].map((name) => [`file:///project/${name}`, Buffer.from(example(name))]),
);
const workspace = new Workspace({ read: async (uri) => contract.get(uri), list: async () => [] }, {});
const directives = readFileSync("snippets/soap.json", "utf8").match(/# @[^"\\]*/g) ?? [];

export default {
  seeds: () => [
    ...example("orders.soap")
      .split(/^(?=###)/m)
      .map((request) => `# @contract orders.wsdl\n${request}`),
    readFileSync("test/syntaxes/requests.soap.txt"),
    `curl -X POST 'http://h/a' \\\n  -H "A: b" -u me:pw --data-binary @a.xml\n`,
    'POST http://h/?a={{$datetime iso8601 1 d}}\nContent-Type: application/json\n\n{"a":"{{x.response.body.$.b}}"}\n\n> {% a %}\n>> out.json\n',
    `curl ^"http://h/^" ^\n -F "a=@b;type=c/d" --cert a.pfx:pw -kLm5 --data-urlencode a=$B $'\\x41'\n`,
    "< {% a %}\nPOST h.test/a\n  /b\nContent-Type: multipart/mixed\n\n--b\n\n<@latin1 ./a.txt\n{{$random.integer(1, 2)}}{{%a}}\n--b--\n<> a.xml",
  ],
  words: [
    "\n###",
    "{{",
    "}}",
    "{{$",
    "\n\n",
    "< ",
    "\n> {%",
    "%}",
    "\n>> a.b",
    "\ncurl ",
    "\n@a = ",
    "__proto__",
    ...directives.map((line) => `\n${line}\n`),
  ],
  async check(input) {
    const text = input.toString();
    const { requests, uses, variables } = parseRequestFile({ uri: URI, text });
    workspace.documents.setText(URI, text);
    const problems = (await problemsOf(workspace, await workspace.file(URI))).filter(
      ({ span }) => sourceOf(span).uri === URI,
    );
    const parts = requests.flatMap(({ directives, headers }) => [...directives, ...headers]);
    for (const { start, end } of [
      ...requests,
      ...parts,
      ...uses,
      ...variables,
      ...problems.map(({ span }) => rangeOf(span)),
    ]) {
      assert(0 <= start && start <= end && end <= text.length, "a range lies outside the text");
    }
  },
} satisfies Target;
