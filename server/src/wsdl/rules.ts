import { defineRules } from "../xml/problem";

export const { rules: wsdlRules, problem: wsdlProblem } = defineRules({});
