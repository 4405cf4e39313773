import { el } from "../common/dom.js";
import { modelTitle } from "../common/words.js";
import { get } from "./api.js";

/** The catalogues, with the examples of an expression and of a Stan program. */
export async function catalogues() {
  const written = fetch("assets/page/examples.json").then((reply) => reply.json());
  const [{ models }, { samplers }, own] = await Promise.all([get("models"), get("samplers"), written]);
  return { models, samplers, own };
}

/** A menu that hands a whole request to `onPick`. */
export function exampleMenu({ models, samplers, own }, onPick) {
  const groups = {
    "Built-in models": models.map(({ name, example }) => [modelTitle(name), example]),
    "Your own model": Object.entries(own),
    Methods: samplers.map(({ name, example }) => [name, example]),
  };
  const requests = Object.values(groups).flat().map(([, request]) => request);
  const menu = el("select", { name: "example", "aria-label": "Start from an example", onchange: () => onPick(requests[menu.selectedIndex - 1]) },
    el("option", { disabled: true, selected: true }, "Start from an example…"),
    Object.entries(groups).map(([label, entries]) => el("optgroup", { label }, entries.map(([title]) => el("option", {}, title)))));
  return menu;
}
