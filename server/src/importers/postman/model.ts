// Reads the JSON of a collection, in which any part may be missing, or of another type than the format says.

import { isObject } from "../../workspace/json";

export class Json {
  constructor(private readonly value: unknown) {}

  get exists(): boolean {
    return this.value !== undefined && this.value !== null;
  }

  get text(): string {
    const { value } = this;
    return typeof value === "string"
      ? value
      : typeof value === "number" || typeof value === "boolean"
        ? String(value)
        : "";
  }

  get items(): Json[] {
    return Array.isArray(this.value) ? this.value.map((item) => new Json(item)) : [];
  }

  at(...keys: string[]): Json {
    return new Json(
      keys.reduce((value, key) => (isObject(value) && Object.hasOwn(value, key) ? value[key] : undefined), this.value),
    );
  }

  /** Those that are switched on. Version 2.1 writes a list of keys and values where 2.0 may write an object. */
  get pairs(): { key: string; value: string; entry: Json }[] {
    if (isObject(this.value))
      return Object.keys(this.value).map((key) => ({ key, value: this.at(key).text, entry: this.at(key) }));
    return this.items
      .filter((entry) => entry.at("disabled").text !== "true" && entry.at("enabled").text !== "false")
      .map((entry) => ({ key: entry.at("key").text || entry.at("id").text, value: entry.at("value").text, entry }))
      .filter(({ key }) => key !== "");
  }
}
