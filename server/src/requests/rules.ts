import { defineRules } from "../xml/problem";

export const { rules: requestRules, problem: requestProblem } = defineRules({});
