import { type Span, spanAt } from "../../base/spans";
import { argumentNamed } from "../../requests/syntax/directives";
import type { Directive, RequestFile, Word } from "../../requests/syntax/model";
import { parseRequestFile } from "../../requests/syntax/parse";
import type { TextFile } from "../../workspace/documents";
import { subjectOf } from "../subject";

export interface Variable {
  readonly file: RequestFile;
  readonly name: string;
  readonly span: Span;
  /** Wherever the file defines, captures or uses it. */
  readonly everywhere: readonly Span[];
}

export function variableAt(source: TextFile, offset: number): Variable | undefined {
  if (subjectOf(source) !== "request") return undefined;
  const file = parseRequestFile(source);
  const words = [
    ...[...file.variables, ...file.uses].map(({ name }) => name),
    ...capturesIn(file).map(({ name }) => name),
  ];
  const word = words.find(({ start, end, text }) => start <= offset && offset <= end && text !== "");
  const spanOf = ({ start, end }: Word): Span => spanAt(file, start, end);
  const same = words.filter(({ text }) => text === word?.text).sort((a, b) => a.start - b.start);
  return word && { file, name: word.text, span: spanOf(word), everywhere: same.map(spanOf) };
}

/** Each once, also where requests share it. */
export function directivesIn(file: RequestFile): Directive[] {
  return [...new Set([...file.directives, ...file.requests.flatMap(({ directives }) => directives)])];
}

export function capturesIn(file: RequestFile): { name: Word; xpath: string }[] {
  return directivesIn(file).flatMap((directive) => {
    const name = directive.name === "capture" ? argumentNamed(directive, "NAME") : undefined;
    return name ? { name, xpath: argumentNamed(directive, "XPATH")?.text ?? "" } : [];
  });
}
