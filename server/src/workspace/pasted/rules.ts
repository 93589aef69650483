import { defineRules } from "../../base/problem";

export const { rules: pasteRules, problem: pasteProblem } = defineRules({
  "pasted-text": {
    severity: "error",
    summary: "Mail, Word, a wiki or a log has changed the text so that it is wrong.",
  },
  "pasted-characters": {
    severity: "warning",
    strict: "warning",
    summary: "The markup has characters that look like others or cannot be seen.",
  },
});
