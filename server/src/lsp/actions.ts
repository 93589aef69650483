import type { Service } from "./session";

export const actions: Service = () => ({});
