import { el } from "../common/dom.js";

export function section(title, explanation, ...children) {
  return el("section.card", {}, el("div", {}, el("h2", {}, title), explanation && el("p.note", {}, explanation)), children);
}

export const fullName = ({ name, label }) => (label ? `${name} (${label})` : name);

export function nameTag(quantity) {
  return el("span.name", { title: fullName(quantity) },
    el("code", {}, quantity.name), quantity.label && el("span", {}, quantity.label));
}

/** Marks along a line from `low` to `high`; each is [classes, from, to]. */
export function track(low, high, marks) {
  const place = (value) => Math.min(1, Math.max(0, (value - low) / (high - low)));
  return el("div.track", { "aria-hidden": "true" }, marks.filter(Boolean).map(([kind, from, to = from]) => {
    const mark = el(`div.${kind}`);
    mark.style.setProperty("--from", place(from));
    mark.style.setProperty("--to", place(to));
    return mark;
  }));
}
