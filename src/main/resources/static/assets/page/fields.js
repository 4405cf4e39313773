import { el } from "../common/dom.js";

let count = 0;

/** A labelled control. Faults at or under `pointer` are shown beneath it. */
export function field(label, content, hint, pointer) {
  const control = content.matches("input, select, [role=group]") ? content : content.querySelector("textarea");
  const id = `field-${++count}`;
  control.id = id;
  control.setAttribute("aria-labelledby", `${id}-label`);
  control.setAttribute("aria-describedby", `${id}-hint ${id}-faults`);
  return el("div.field", { "data-pointer": pointer },
    el("label", { id: `${id}-label`, for: id }, label),
    content,
    el("div.faults", { id: `${id}-faults` }),
    hint && el("p.note", { id: `${id}-hint` }, hint));
}

/** Each choice is a value, or [value, text]. */
export function choices(values) {
  return values.map((choice) => {
    const [value, text] = Array.isArray(choice) ? choice : [choice, choice];
    return el("option", { value }, text);
  });
}

export const textInput = (attributes) =>
  el("input", { type: "text", autocomplete: "off", autocapitalize: "off", spellcheck: "false", ...attributes });

/** The object without its undefined members, or undefined if none is left. */
export function pruned(object) {
  const entries = Object.entries(object).filter(([, value]) => value !== undefined);
  return entries.length > 0 ? Object.fromEntries(entries) : undefined;
}
