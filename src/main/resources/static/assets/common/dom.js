/**
 * Makes an element. Strings among the children become text, never markup; null and false are left
 * out. `tag` may carry classes, as in "p.note", and attributes named on... are listeners.
 */
export function el(tag, attributes = {}, ...children) {
  const [name, ...classes] = tag.split(".");
  const element = document.createElement(name);
  element.classList.add(...classes);
  for (const [key, value] of Object.entries(attributes)) {
    if (key.startsWith("on")) {
      element.addEventListener(key.slice(2), value);
    } else if (value != null && value !== false) {
      element.setAttribute(key, value === true ? "" : value);
    }
  }
  return fill(element, children);
}

/** Replaces an element's children. */
export function fill(element, ...children) {
  element.replaceChildren(...children.flat(Infinity).filter((child) => child != null && child !== false));
  return element;
}

export function button(text, onclick, attributes = {}) {
  return el("button", { type: "button", onclick, ...attributes }, text);
}

export function list(texts) {
  return texts.length > 0 && el("ul.points", {}, texts.map((text) => el("li", {}, text)));
}

export function disclosure(summary, ...children) {
  return el("details", {}, el("summary", {}, summary), children);
}

/** A table that scrolls sideways where it must, by keyboard too. */
export function table(label, headings, rows) {
  const head = el("tr", {}, headings.map((heading) => el("th", { scope: "col" }, heading)));
  const body = rows.map((cells) => el("tr", {}, cells.map((cell) => el("td", {}, cell))));
  return el("div.scroll", { tabindex: 0, role: "region", "aria-label": label },
    el("table", {}, el("thead", {}, head), el("tbody", {}, body)));
}

/** A row of headline figures, each [name, value]. */
export function figures(pairs) {
  return el("dl.figures", {}, pairs.filter(Boolean).map(([name, value]) =>
    el("div", {}, el("dt", {}, name), el("dd", {}, value))));
}

/** Text with a button that copies it, or selects it where the clipboard is out of reach. */
export function copyable(text) {
  const code = el("pre", { tabindex: 0 }, text);
  const copy = button("Copy", async () => {
    try {
      await navigator.clipboard.writeText(text);
      copy.textContent = "Copied";
    } catch {
      getSelection().selectAllChildren(code);
      copy.textContent = "Selected";
    }
  }, { "aria-live": "polite" });
  return el("div.copyable", {}, copy, code);
}
