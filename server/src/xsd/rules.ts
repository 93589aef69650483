import { defineRules, type Rule } from "../xml/problem";
import { instanceRules } from "./validation/rules";

const { rules: schemaRules, problem } = defineRules({});

export const xsdProblem = problem;
export const xsdRules: readonly Rule[] = [...schemaRules, ...instanceRules];
