import { parseJson, Problem } from "./api.js";

export const isObject = (value) =>
  value !== null && typeof value === "object" && !Array.isArray(value) && !JSON.isRawJSON?.(value);

/** Indented, with each list of plain values on one line. `plain` writes those values. */
export function pretty(value, plain = JSON.stringify, indent = "") {
  const inner = `${indent}  `;
  const isList = Array.isArray(value);
  if (!isList && !isObject(value)) {
    return plain(value);
  }
  const members = Object.entries(value).filter(([, member]) => member !== undefined)
    .map(([key, member]) => (isList ? "" : `${JSON.stringify(key)}: `) + pretty(member, plain, inner));
  const [open, close] = isList ? "[]" : "{}";
  const line = open + members.join(", ") + close;
  const flat = isList && !value.some((member) => Array.isArray(member) || isObject(member));
  return flat || (line.length < 60 && !line.includes("\n"))
    ? line
    : `${open}\n${inner}${members.join(`,\n${inner}`)}\n${indent}${close}`;
}

/** What was typed in a short field: JSON if it is that, else text for the service to judge. */
export function typedValue(text) {
  const trimmed = text.trim();
  try {
    return parseJson(trimmed.replace(/^(-?)\.(?=\d)/, "$10."));
  } catch {
    return trimmed || undefined;
  }
}

export const typedText = (value) => (typeof value === "string" ? value : JSON.stringify(value) ?? "");

/** The object in an editor, or undefined if it is blank. */
export function typedObject(text, pointer) {
  let value;
  try {
    value = text.trim() ? parseJson(text) : undefined;
  } catch (error) {
    const [, line, column] = error.message.match(/line (\d+) column (\d+)/)?.map(Number) ?? [];
    const message = `This is not JSON: ${error.message.replace(/( in JSON)? at (position|line) .*/, "")}.`;
    throw new Problem(message, [{ pointer, message, line, column }]);
  }
  if (value !== undefined && !isObject(value)) {
    throw Problem.at(pointer, "This must be a JSON object, in braces.");
  }
  return value;
}

/** The members of both, at every depth; where they clash, those of `over`. */
export function merged(under, over) {
  if (!isObject(under) || !isObject(over)) {
    return over === undefined ? under : over;
  }
  return Object.fromEntries(Object.keys({ ...over, ...under }).map((key) => [key, merged(under[key], over[key])]));
}
