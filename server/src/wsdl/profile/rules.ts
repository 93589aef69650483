import { defineRules } from "../../xml/problem";

export const { rules: profileRules, problem: profileProblem } = defineRules({});
