import { expect, test } from "vitest";
import { Workspace } from "../server/src/workspace/workspace";
import { NS } from "../server/src/xml/namespaces";
import { parseXml } from "../server/src/xml/parser/parse";
import { memoryHost, reportedIn, uriOf } from "./support/fixture";
import { expandSnippet, snippetsOf } from "./support/snippets";

const PREFIXES = ["xs", "wsdl", "soap", "soap12"].map((prefix) => `xmlns:${prefix}="${NS[prefix]}"`).join(" ");

function expectWellFormed(text, isDocument) {
  const { problems } = parseXml(isDocument ? text : `<host ${PREFIXES}>${text}</host>`);
  expect(problems.map(({ message }) => message)).toEqual([]);
}

test("expansion fills in defaults, first choices and mirrors", () => {
  expect(expandSnippet(["$2 ${1:a{3\\}} ${2|x,y|}", "${1}b \\$c$0"])).toBe("x a{3} x\na{3}b $c");
  expect(() => expandSnippet(["{{$secret}}"])).toThrow("unescaped");
  expect(() => expandSnippet(["$1"])).toThrow("no default");
});

test.each([...snippetsOf("wsdl"), ...snippetsOf("xsd")])("$name is well-formed", ({ text, isFileTemplate }) =>
  expectWellFormed(text, isFileTemplate),
);

test.each(snippetsOf("soap"))("$name is request lines, then well-formed XML", ({ text, isFileTemplate }) => {
  const [head, ...body] = text.split(/^(?=<\w)/m);
  for (const line of head.startsWith("<") ? [] : head.split("\n").filter(Boolean)) {
    expect(line).toMatch(/^(### |# @[a-z]+ |@\w+ = |POST http|[\w-]+: |< \.\/)/);
  }
  expectWellFormed(head.startsWith("<") ? text : body.join(""), isFileTemplate);
});

test.each([["wsdl", "xsd"], ["soap"]])("no two snippets offered in %s share a word", (...languages) => {
  const words = languages.flatMap((language) => snippetsOf(language)).map(({ word }) => word);
  expect(words).toEqual([...new Set(words)]);
});

const templates = ["wsdl", "xsd", "soap"].flatMap((language) =>
  snippetsOf(language).flatMap((snippet) => (snippet.isFileTemplate ? { ...snippet, language } : [])),
);

test.each(templates)("$name has no diagnostic", async ({ text, language }) => {
  const workspace = new Workspace(memoryHost(new Map([[`new.${language}`, text]])));
  // Only the command line says that a request has no contract.
  const found = (await reportedIn(workspace, uriOf(`new.${language}`))).filter(({ code }) => code !== "no-schema");
  expect(found.map(({ code, message }) => `${code}: ${message}`)).toEqual([]);
});
