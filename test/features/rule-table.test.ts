import { expect, test } from "vitest";
import { type Rule, severityOf } from "../../server/src/base/problem";
import { RULE_GROUPS, RULES } from "../../server/src/features/rule-table";

const INTRODUCTION = `# Rules

An **error** is what mainstream stacks refuse, or what has no meaning. A **warning** breaks a specification, yet working
services ship it. **Information** and **hints** are advice. The second severity is that under \`--strict\`, where it differs.
[\`castile.json\`](contracts.md#castilejson) sets a project's own.

This page is generated from the rule table: \`npm test -- rule-table --update\`.`;

function row(rule: Rule) {
  const severities = new Set([severityOf(rule), severityOf(rule, { strict: true })]);
  const cells = [`\`${rule.code}\``, [...severities].join(" / "), rule.summary, rule.clause ?? ""];
  return `| ${cells.map((cell) => cell.replace(/[<|]/g, "\\$&")).join(" | ")} |`;
}

test("docs/rules.md lists every rule", async () => {
  const tables = RULE_GROUPS.map(({ title, rules }) =>
    [`## ${title}\n`, "| Code | Severity | Summary | Clause |", "| --- | --- | --- | --- |", ...rules.map(row)].join(
      "\n",
    ),
  );
  await expect(`${[INTRODUCTION, ...tables].join("\n\n")}\n`).toMatchFileSnapshot("../../docs/rules.md");
});

test("no two rules share a code", () => {
  expect(RULE_GROUPS.flatMap(({ rules }) => rules.map(({ code }) => code))).toEqual([...RULES.keys()]);
});
