import { spellerOf } from "../../base/nearest";
import type { Problem } from "../../base/problem";
import { spanAt } from "../../base/spans";
import { requestProblem } from "../rules";
import type { RequestFile, Word } from "../syntax/model";
import { hasVariable, usesIn } from "../syntax/words";
import { defectOfBuiltIn } from "../variables/built-ins";
import { ENVIRONMENT_FILE, type Environments } from "../variables/environments";
import { defectOfReference, referenceIn } from "../variables/references";
import { capturedBy, definitionOf, promptedBy } from "../variables/variables";

/** A variable that any environment has is in order, since another may be chosen for sending. Without `columns`, any name may be one. */
export function checkVariables(
  file: RequestFile,
  environments: Environments,
  columns: readonly string[] | undefined,
): Problem[] {
  const outside = [
    ...(columns ?? []),
    ...file.requests.flatMap(capturedBy),
    ...file.requests.flatMap(promptedBy),
    ...environments.values.map(({ name }) => name),
  ];
  const known = new Set([...file.variables.map(({ name }) => name.text), ...outside]);
  const nearestTo = spellerOf(known);
  const unknown = file.uses.flatMap((use) => {
    const { text, start, end } = use.name;
    const span = text === "" ? spanAt(file, use.start, use.end) : spanAt(file, start, end);
    if (text.startsWith("$")) {
      const defect = defectOfBuiltIn(use);
      const replacements = defect?.nearest ? [defect.nearest] : undefined;
      return defect ? requestProblem("unknown-variable", span, defect.message, { replacements }) : [];
    }
    if (known.has(text) || !columns) return [];
    const reference = referenceIn(text);
    if (reference) {
      const defect = defectOfReference(file, reference);
      return defect ? requestProblem("unknown-variable", span, defect) : [];
    }
    const nearest = nearestTo(text);
    const advice = `Add "@${text || "name"} = …" above, put it in ${ENVIRONMENT_FILE}, or pass it with --var.`;
    const message = `{{${text}}} is not defined. ${nearest ? `Did you mean {{${nearest}}}?` : advice}`;
    return requestProblem("undefined-variable", span, message, { replacements: nearest ? [nearest] : undefined });
  });
  const circular = file.variables.flatMap(({ name, value }) => {
    const own = usesIn(file.text, value).find((use) => use.name.text === name.text);
    const message = `{{${name.text}}} is defined by itself. Give it a value of its own.`;
    return own ? requestProblem("unknown-variable", spanAt(file, own.start, own.end), message) : [];
  });
  return [...unknown, ...circular];
}

/** The passwords and tokens that are written out: in a directive, or in the file's variable that one uses. */
export function writtenPasswordsOf(file: RequestFile): Word[] {
  const directives = new Set([...file.directives, ...file.requests.flatMap((request) => request.directives)]);
  const words = [...directives].flatMap((directive) =>
    directive.arguments.flatMap(({ description, value }) => {
      if (description?.type !== "secret") return [];
      const [use] = usesIn(value.text);
      return use ? (definitionOf(file, use.name.text, directive.end)?.value ?? []) : value;
    }),
  );
  return [...new Set(words)].filter(({ text, start, end }) => text !== "" && start < end && !hasVariable(text));
}

export function checkPasswords(file: RequestFile): Problem[] {
  const message = "This password is written out, and goes wherever the file goes. Use {{$secret NAME}} instead.";
  return writtenPasswordsOf(file).map(({ start, end }) =>
    requestProblem("written-password", spanAt(file, start, end), message),
  );
}
