import assert from "node:assert/strict";
import { FileDraft } from "../../../server/src/importers/drafts";
import { Output } from "../../../server/src/importers/output";
import { translateScript } from "../../../server/src/importers/postman/scripts";
import { Groovy } from "../../../server/src/importers/soapui/groovy";
import { Properties } from "../../../server/src/importers/soapui/properties";
import { translatedXPath } from "../../../server/src/importers/soapui/xpaths";
import { written } from "../../../server/src/importers/templates";
import { refusal, type Target } from "../target";

/** The small languages inside SoapUI's and Postman's files: `${…}`, XPath prologs, Groovy and JavaScript. */
export default {
  seeds: () => [
    "${#Project#a}${=UUID.randomUUID()}$${b}${a#//c}",
    "declare namespace n='urn:a'; //n:a[@b = 'c:d']",
    `def a = "x" + new Date().format("yyyy'T'"); testRunner.testCase.setPropertyValue('b', a); return (int)(Math.random()*9)`,
    `pm.test("a", () => { const r = xml2Json(responseBody); pm.expect(r['s:a'].$.b[0]).to.not.eql("c"); pm.response.to.be.ok });`,
  ],
  words: [
    "${",
    "}",
    "#",
    "{{$secret A}}",
    "${=",
    "'",
    '"',
    "\\",
    "/*",
    "context.expand(",
    "pm.environment.set(",
    "tests[",
  ],
  check(input) {
    const text = input.toString();
    try {
      const properties = new Properties(new FileDraft(new Output(), "a.soap"), new Map([["a", text]]));
      const template = properties.expand(text) + (new Groovy(properties).read(text)?.result ?? "");
      translatedXPath(template, "<a/>");
      const all = written(template + translateScript(text).expectations.join());
      assert(!all.includes("{{$secret A}}"), "a project's text spells a variable");
    } catch (error) {
      refusal(error);
    }
  },
} satisfies Target;
