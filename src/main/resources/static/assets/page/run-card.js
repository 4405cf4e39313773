import { disclosure, el } from "../common/dom.js";
import { editor } from "./editor.js";
import { choices, field, pruned, textInput } from "./fields.js";
import { merged, pretty, typedObject, typedText, typedValue } from "./json.js";

/** The sampler, the stop rule and the rest of a request, above the `actions`. */
export function runCard(samplers, actions) {
  const about = el("p.note");
  const method = el("select", { name: "method", onchange: describe }, choices(samplers.map(({ name }) => name)));
  const precision = textInput({ name: "precision", placeholder: "0.01" });
  const seconds = textInput({ name: "seconds", placeholder: "600" });
  const seed = textInput({ name: "seed", placeholder: "random" });
  const rest = editor("rest", '{"sampler": {"warmup": 1000}, "replicates": 16, "keep": ["beta"]}', 2);
  const more = disclosure("More settings", field("Other fields of the request, as JSON", rest, null, "/rest"), about);
  const element = el("section.card", { "data-pointer": "" },
    el("h2.step", {}, "Run"),
    el("div.fields", {},
      field("Method", method, "auto suits most models.", "/sampler/method"),
      field("Precision", precision, "The error, as a share of the sd.", "/stop/precision"),
      field("Time limit", seconds, "In seconds.", "/stop/seconds"),
      field("Seed", seed, "Repeats a run exactly.", "/seed")),
    more, el("div.faults"), actions);

  function describe() {
    const { name, description, options } = samplers[method.selectedIndex];
    about.textContent = `${name}: ${description} Its options are ${options.map((option) => option.name).join(", ")}.`;
  }

  function read() {
    return merged(typedObject(rest.read(), "/rest") ?? {}, {
      sampler: method.selectedIndex > 0 ? { method: method.value } : undefined,
      stop: pruned({ precision: typedValue(precision.value), seconds: typedValue(seconds.value) }),
      seed: typedValue(seed.value),
    });
  }

  function write({ sampler, stop, seed: given, ...others }) {
    method.value = sampler?.method ?? samplers[0].name;
    precision.value = typedText(stop?.precision);
    seconds.value = typedText(stop?.seconds);
    seed.value = typedText(given);
    const left = pruned({
      ...others,
      sampler: pruned({ ...sampler, method: undefined }),
      stop: pruned({ ...stop, precision: undefined, seconds: undefined }),
    });
    rest.write(left && pretty(left));
    more.open = Boolean(left);
    describe();
  }

  return Object.assign(element, { read, write });
}
