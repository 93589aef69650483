import { defineRules } from "../xml/problem";

export const { rules: xsdRules, problem: xsdProblem } = defineRules({});
