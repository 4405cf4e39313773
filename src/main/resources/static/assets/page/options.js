import { disclosure, el, fill } from "../common/dom.js";
import { capitalised } from "../common/words.js";
import { choices, field, pruned, textInput } from "./fields.js";
import { typedText, typedValue } from "./json.js";

const ALWAYS_SHOWN = ["response", "predictors", "priorScale", "dropMissing"];
const MOST_TICKS = 200;
const LIST_HINTS = { string: "a, b", number: "[1, 2]", array: "[[1, 0], [0, 1]]", object: '[{"column": 1.5}]' };

/** A built-in's options, as controls made from its catalogue entry and the data's column names. */
export function optionFields() {
  const element = el("div.stack");
  let controls = new Map();

  function write(options, values, columns) {
    controls = new Map(options.map((option) => [option.name, control(option, values[option.name], columns)]));
    const hasResponse = controls.has("response");
    const shown = ({ name }) => !hasResponse || ALWAYS_SHOWN.includes(name) || values[name] !== undefined;
    const fields = (some) => some.map(({ name, description }) =>
      field(title(name), controls.get(name).input, description, `/target/options/${name}`));
    const more = options.filter((option) => !shown(option));
    fill(element, fields(options.filter(shown)), more.length > 0 && disclosure("More options", el("div.stack", {}, fields(more))));
    controls.get("response")?.input.addEventListener("change", excludeResponse);
    excludeResponse();
  }

  function excludeResponse() {
    controls.get("predictors")?.exclude?.(controls.get("response").read());
  }

  const read = () => pruned(Object.fromEntries([...controls].map(([name, { read: value }]) => [name, value()])));
  return Object.assign(element, { read, write });
}

const title = (name) => capitalised(name.replace(/[A-Z]/g, (letter) => ` ${letter.toLowerCase()}`));

function control({ name, schema, default: fallback }, value, columns) {
  if (name === "response" && columns.length > 0) {
    const chosen = value ?? (columns.includes(fallback) ? fallback : columns.at(-1));
    return select(name, [...new Set([...columns, chosen])], chosen);
  }
  if (name === "predictors" && columns.length > 0 && columns.length <= MOST_TICKS && Array.isArray(value ?? [])) {
    return ticks(columns, value);
  }
  if (schema.enum || schema.type === "boolean") {
    return select(name, schema.enum ?? [true, false], value ?? fallback, fallback);
  }
  const input = textInput({ name, value: typedText(value), placeholder: typedText(fallback ?? LIST_HINTS[schema.items?.type]) });
  return { input, read: () => typedOption(input.value, schema) };
}

function typedOption(text, { type, items }) {
  if (items?.type === "string" && /^\s*[^\s[]/.test(text)) {
    return text.split(",").map((name) => name.trim());
  }
  return type === "string" ? text || undefined : typedValue(text);
}

/** Reads as undefined at `fallback`, which keeps the request short. */
function select(name, values, chosen, fallback) {
  const all = chosen == null ? [undefined, ...values] : values;
  const text = (value) => (typeof value === "boolean" ? (value ? "yes" : "no") : String(value ?? ""));
  const input = el("select", { name }, choices(all.map(text)));
  input.selectedIndex = Math.max(0, all.indexOf(chosen));
  return { input, read: () => (all[input.selectedIndex] === fallback ? undefined : all[input.selectedIndex]) };
}

/** The chosen ones come first, in their order, because that numbers the coefficients. */
function ticks(columns, chosen) {
  const ordered = [...new Set([...(chosen ?? []), ...columns])];
  const boxes = ordered.map((value) => el("input", { type: "checkbox", value, checked: !chosen || chosen.includes(value) }));
  const input = el("div.ticks", { role: "group" }, boxes.map((box) => el("label", {}, box, box.value)));
  const offered = () => boxes.filter((box) => !box.parentElement.hidden);
  return {
    input,
    exclude: (response) => boxes.forEach((box) => (box.parentElement.hidden = box.value === response)),
    read: () => (!chosen && offered().every((box) => box.checked)
      ? undefined
      : offered().filter((box) => box.checked).map((box) => box.value)),
  };
}
