import type { Service } from "./session";

export const editing: Service = () => ({});
