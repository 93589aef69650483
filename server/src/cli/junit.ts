import { sep } from "node:path";
import type { Outcome } from "../requests/send/outcome";
import { element, type ElementDraft } from "../xml/draft";
import { qname } from "../xml/names";
import { writeXml } from "../xml/writer";
import { printableXml } from "./output";

export interface TestSuite {
  readonly name: string;
  readonly startedAt: string;
  readonly cases: readonly TestCase[];
}

export interface TestCase extends Pick<Outcome, "line" | "ms" | "verdict"> {
  readonly name: string;
  /** The first error. */
  readonly cause: { readonly code: string; readonly message: string } | undefined;
  /** Every error and warning, as lines. */
  readonly details: readonly string[];
  /** The start of the response's body, where the test did not pass. */
  readonly response?: string | undefined;
}

/** A suite for each file and a case for each request. */
export function junitOf(suites: readonly TestSuite[]): string {
  const taken = new Set<string>();
  /** Of the cases that share a class and a name, GitLab keeps only one. */
  const distinct = (file: string, name: string): string => {
    for (let number = 1; ; number++) {
      const candidate = legal(number === 1 ? name : `${name} (${number})`);
      const key = `${file}\n${candidate}`;
      if (taken.has(key)) continue;
      taken.add(key);
      return candidate;
    }
  };
  const children = suites.map(({ name, startedAt, cases }) => {
    // The services link a case to its file by this path, and want the same name from every system.
    const file = name.replaceAll(sep, "/");
    return tag(
      "testsuite",
      { name: file, ...totalsOf(cases), timestamp: startedAt.slice(0, 19) },
      cases.map((testCase) => caseElement({ ...testCase, name: distinct(file, testCase.name) }, file)),
    );
  });
  const root = tag("testsuites", { name: "castile", ...totalsOf(suites.flatMap(({ cases }) => cases)) }, children);
  return `<?xml version="1.0" encoding="UTF-8"?>\n${printableXml(writeXml(root))}\n`;
}

function totalsOf(cases: readonly TestCase[]): Record<string, string | number> {
  const count = (wanted: TestCase["verdict"]): number => cases.filter(({ verdict }) => verdict === wanted).length;
  const time = seconds(cases.reduce((sum, { ms }) => sum + ms, 0));
  return { tests: cases.length, failures: count("failed"), errors: count("error"), skipped: count("skipped"), time };
}

function caseElement({ name, line, ms, verdict, cause, details, response }: TestCase, file: string): ElementDraft {
  const text = legal(details.join("\n"));
  if (verdict === "skipped")
    return tag("testcase", { name, classname: file, file, line, time: seconds(ms) }, [
      tag("skipped", { message: text }, []),
    ]);
  const children = [
    cause && tag(verdict === "error" ? "error" : "failure", { message: cause.message, type: cause.code }, [text]),
    response && tag("system-out", {}, [legal(response)]),
    !cause && text && tag("system-err", {}, [text]),
  ].filter((child) => typeof child === "object");
  return tag("testcase", { name, classname: file, file, line, time: seconds(ms) }, children);
}

function tag(
  name: string,
  attributes: Record<string, string | number>,
  children: (ElementDraft | string)[],
): ElementDraft {
  const drafts = Object.entries(attributes).map(([key, value]) => ({
    name: qname("", key),
    value: legal(String(value)),
  }));
  return element(qname("", name), drafts, children);
}

function seconds(ms: number): string {
  return (ms / 1000).toFixed(3);
}

/** XML 1.0 §2.2: a server's text may have characters that no XML document can. */
function legal(text: string): string {
  return text.replace(/[^\t\n\r\x20-\uD7FF\uE000-\uFFFD\u{10000}-\u{10FFFF}]/gu, "\uFFFD");
}
