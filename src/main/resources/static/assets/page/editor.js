import { el, fill } from "../common/dom.js";

/** A text area with line numbers, behind which faults are marked. Tab leaves it, as usual. */
export function editor(name, placeholder, fewestLines) {
  const area = el("textarea", { name, placeholder, wrap: "off", spellcheck: "false", autocapitalize: "off", autocomplete: "off" });
  const numbers = el("div");
  const marks = el("div");
  const element = el("div.editor", {},
    el("div.gutter", { "aria-hidden": "true" }, numbers),
    el("div.sheet", {}, el("div.marks", { "aria-hidden": "true" }, marks), area));

  function refresh() {
    const count = area.value.split("\n").length;
    numbers.textContent = Array.from({ length: count }, (unused, i) => i + 1).join("\n");
    area.rows = Math.min(24, Math.max(fewestLines, count + 1));
    fill(marks);
  }

  function mark({ line, column = 1 }) {
    const lines = area.value.split("\n");
    const characters = [...(lines[line - 1] ?? "")];
    const before = characters.slice(0, column - 1).join("");
    const token = characters.slice(column - 1).join("").match(/^[\p{L}\d_]+|^./u)?.[0] ?? " ";
    const stripe = el("div.stripe", { "data-line": line }, before, el("mark", {}, token));
    stripe.style.setProperty("--line-number", line);
    marks.append(stripe);
    return () => {
      const start = lines.slice(0, line - 1).reduce((sum, text) => sum + text.length + 1, before.length);
      area.setSelectionRange(start, start);
      area.focus();
      area.scrollTop = stripe.offsetTop - area.clientHeight / 2;
    };
  }

  area.addEventListener("input", refresh);
  area.addEventListener("scroll", () => {
    numbers.style.translate = `0 ${-area.scrollTop}px`;
    marks.style.translate = `${-area.scrollLeft}px ${-area.scrollTop}px`;
  });
  refresh();
  // `mark` gives a function that puts the caret on the fault.
  return Object.assign(element, {
    mark,
    unmark: () => fill(marks),
    read: () => area.value,
    write(text = "") {
      area.value = text;
      refresh();
    },
  });
}
