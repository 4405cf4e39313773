import { el } from "../common/dom.js";
import { modelTitle } from "../common/words.js";
import { editor } from "./editor.js";
import { choices, field, pruned } from "./fields.js";
import { typedText, typedValue } from "./json.js";
import { optionFields } from "./options.js";
import { rows } from "./rows.js";

const FORMS = { model: "Built-in", logDensity: "Expression", stan: "Stan" };
const PARAMETER_FIELDS = ["size", "lower", "upper"];

/** The target, in each of its three forms, and the further quantities. `columns` gives the data's names. */
export function modelCard(models, columns) {
  const radios = Object.keys(FORMS).map((value) => el("input", { type: "radio", name: "form", value, onchange: showForm }));
  const model = el("select", { name: "model", onchange: () => showOptions() }, choices(models.map(({ name }) => [name, modelTitle(name)])));
  const about = el("p.note");
  const options = optionFields();
  const expression = editor("logDensity", "normal_lpdf(y | mu, sigma) - log(sigma)", 5);
  const parameters = rows("parameter", "/target/parameters", ["name", ...PARAMETER_FIELDS].map((name) => [name, name]));
  const program = editor("stan", "data { … }\nparameters { … }\nmodel { … }", 14);
  const quantities = rows("quantity", "/quantities", [["name", "name"], ["expression", "such as beta[1] > 0"]]);
  const panels = {
    model: el("div.stack", {}, el("div.field", {}, field("Model", model, null, "/target/model"), about), options),
    logDensity: el("div.stack", {},
      field("Log density", expression, "A Stan expression of the parameters and the data's columns. Bounds are handled for you.", "/target/logDensity"),
      field("Parameters", parameters, null, "/target/parameters")),
    stan: field("Stan program", program, "A file's columns are data by their names, and N is its number of rows.", "/target/stan"),
  };
  const element = el("section.card", { "data-pointer": "/target" },
    el("div.row.spread", {}, el("h2.step", {}, "Model"),
      el("div.tabs", { role: "radiogroup", "aria-label": "Form of the model" }, radios.map((radio) => el("label", {}, radio, FORMS[radio.value])))),
    Object.values(panels),
    field("Also estimate", quantities, null, "/quantities"),
    el("div.faults"));

  const form = () => radios.find((radio) => radio.checked).value;

  function showForm() {
    Object.entries(panels).forEach(([name, panel]) => (panel.hidden = name !== form()));
  }

  function showOptions(values = options.read() ?? {}) {
    const entry = models[model.selectedIndex];
    about.textContent = entry.description;
    options.write(entry.options, values, columns());
  }

  function readTarget() {
    if (form() === "model") {
      return { model: model.value, options: options.read() };
    }
    if (form() === "stan") {
      return { stan: program.read() };
    }
    const declared = parameters.read().map(([name, ...texts]) =>
      [name, pruned(Object.fromEntries(PARAMETER_FIELDS.map((key, i) => [key, typedValue(texts[i])]))) ?? {}]);
    return { logDensity: expression.read(), parameters: Object.fromEntries(declared) };
  }

  /** Text in the other forms' editors is left as it is. */
  function write({ target, quantities: asked = {} }) {
    radios.find((radio) => target[radio.value] != null).checked = true;
    model.value = target.model ?? model.value;
    showOptions(target.options ?? {});
    expression.write(target.logDensity ?? expression.read());
    program.write(target.stan ?? program.read());
    if (target.parameters) {
      parameters.write(Object.entries(target.parameters).map(([name, declared]) => [name, ...PARAMETER_FIELDS.map((key) => typedText(declared?.[key]))]));
    }
    quantities.write(Object.entries(asked).map(([name, text]) => [name, text.replaceAll("\n", " ")]));
    showForm();
  }

  parameters.write([[]]);
  const read = () => ({ target: readTarget(), quantities: pruned(Object.fromEntries(quantities.read())) });
  return Object.assign(element, { read, write, form, showOptions });
}
