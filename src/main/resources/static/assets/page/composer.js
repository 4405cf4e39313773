import { button, el, fill, list } from "../common/dom.js";
import { counted } from "../common/numbers.js";
import { post, Problem } from "./api.js";
import { dataCard } from "./data-card.js";
import { catalogues, exampleMenu } from "./examples.js";
import { clearFaults, showFaults } from "./faults.js";
import { modelCard } from "./model-card.js";
import { runCard } from "./run-card.js";
import { showSnippet } from "./snippets.js";
import { likelyResponse, suggestedTarget } from "./suggestion.js";

const PAUSE_MILLISECONDS = 700;

const isBlank = (target) => (target.stan ?? target.logDensity ?? target.dataset ?? target.data ?? target.options ?? "") === "";

/** The form that writes a request. It has the service check the model whenever typing pauses. */
export async function composer() {
  const offered = await catalogues();
  /** The dataset whose model the page chooses, until the user changes that model. */
  let guided;
  /** Whether the form holds an example or an earlier job, which a new file replaces. */
  let borrowed = false;
  /** Whether the user has picked a built-in, which a new file then leaves alone. */
  let picked = false;
  let checking = new AbortController();
  let suggesting;

  const data = dataCard(useDataset);
  const model = modelCard(offered.models, data.columns);
  const status = el("div.note.status", { role: "status" });
  const submit = el("button.primary", { title: "Ctrl+Enter" }, "Run");
  const copy = (language) => button(`Copy as ${language}`, () => attempt(() => showSnippet(language, request())));
  const run = runCard(offered.samplers, el("div.row", {}, submit, copy("curl"), copy("Python")));
  const menu = exampleMenu(offered, load);
  const element = el("form.stack", { onsubmit: start, onkeydown: shortcut },
    el("div.row.spread.intro", {},
      el("div", {},
        el("h1", { tabindex: -1 }, "Fit a Bayesian model"),
        el("p.note", {}, "Bring a spreadsheet or a model. Every estimate comes back with its error.")),
      menu),
    el("div.columns.inputs", {}, data, model),
    run);
  model.append(status);

  function request() {
    const { target, quantities } = model.read();
    return { ...run.read(), target: { ...target, ...data.read() }, quantities };
  }

  async function load({ target, quantities, ...rest }) {
    await data.write(target);
    model.write({ target, quantities });
    run.write(rest);
    guided = null;
    borrowed = true;
    picked = false;
    check(0);
  }

  function useDataset(dataset) {
    const builtIn = model.form() === "model";
    const replaced = builtIn && borrowed && dataset;
    menu.selectedIndex = 0;
    guided = builtIn && !picked ? dataset : null;
    if (replaced) {
      data.write({ dataset: dataset.id });
      run.write({});
      model.write({ target: { model: element.elements.model.value } });
      borrowed = false;
    }
    if (guided) {
      suggest(likelyResponse(dataset));
    } else {
      model.showOptions();
      check(0);
    }
  }

  function suggest(response) {
    const dataset = guided;
    stopChecking();
    fill(status, "Choosing a model for this file…");
    const mine = attempt(async () => {
      const target = await suggestedTarget(dataset, response);
      if (suggesting === mine && guided === dataset) {
        const refocus = document.activeElement.name === "response";
        model.write({ target, quantities: model.read().quantities });
        if (refocus) {
          element.elements.response.focus();
        }
        check(0);
      }
    });
    suggesting = mine;
  }

  function stopChecking() {
    checking.abort();
    checking = new AbortController();
    fill(status);
    return checking.signal;
  }

  async function check(delay) {
    const signal = stopChecking();
    await new Promise((resolve) => setTimeout(resolve, delay));
    try {
      const { target, quantities } = request();
      const found = isBlank(target) ? null : await post("targets/evaluate", { target, quantities }, signal);
      signal.throwIfAborted();
      clearFaults(element);
      fill(status, found && [el("p.toned.reliable", {}, `✓ Ready, with ${counted(found.parameters.length, "parameter")}`), list(found.notes)]);
    } catch (problem) {
      if (!signal.aborted) {
        showFaults(element, problem);
      }
    }
  }

  async function attempt(action) {
    try {
      await action();
    } catch (problem) {
      stopChecking();
      showFaults(element, problem)();
    }
  }

  async function start(event) {
    event.preventDefault();
    submit.disabled = true;
    await suggesting;
    await attempt(async () => {
      if (isBlank(request().target)) {
        throw Problem.at("/target/dataset", "There is nothing to run yet. Drop a file here, write a model, or start from an example.");
      }
      const job = await post("jobs", request());
      clearFaults(element);
      location.hash = `#/jobs/${job.id}`;
    });
    submit.disabled = false;
  }

  function shortcut(event) {
    if (event.key === "Enter" && (event.ctrlKey || event.metaKey)) {
      event.preventDefault();
      submit.click();
    }
  }

  data.addEventListener("input", ({ target }) => {
    if (target.name === "data") {
      borrowed = false;
      model.showOptions();
      check(PAUSE_MILLISECONDS);
    }
  });
  model.addEventListener("input", ({ target }) => {
    if (guided && target.name === "response") {
      suggest(target.value);
    } else {
      guided = null;
      picked ||= target.name === "model";
      check(PAUSE_MILLISECONDS);
    }
  });
  model.write({ target: { model: offered.models[0].name } });
  run.write({});
  return { element, load };
}
