import { button, el, fill } from "../common/dom.js";
import { Problem } from "./api.js";
import { textInput } from "./fields.js";

/** Rows of short fields to add and remove. Each column is [heading, placeholder]; the first is a name. */
export function rows(noun, pointer, columns) {
  const body = el("div.lines");
  const add = button(`Add a ${noun}`, () => body.appendChild(row([])).firstChild.focus(), { class: "link" });
  const element = el(`div.rows.${noun}`, { role: "group" }, body, add);

  function row(texts) {
    const remove = () => {
      line.remove();
      add.focus();
      element.dispatchEvent(new Event("input", { bubbles: true }));
    };
    const line = el("div.line", {},
      columns.map(([heading, placeholder], i) => textInput({ "aria-label": heading, placeholder, value: texts[i] })),
      button("×", remove, { class: "link", "aria-label": `Remove this ${noun}` }));
    return line;
  }

  /** The texts of each row that is not blank. */
  function read() {
    const filled = [...body.children]
      .map((line) => [...line.querySelectorAll("input")].map((input) => input.value.trim()))
      .filter((texts) => texts.some(Boolean));
    const twice = filled.find(([name], i) => filled.findIndex(([other]) => other === name) < i);
    if (twice) {
      throw Problem.at(pointer, `The name '${twice[0]}' is given twice.`);
    }
    return filled;
  }

  return Object.assign(element, { read, write: (all) => fill(body, all.map(row)) });
}
