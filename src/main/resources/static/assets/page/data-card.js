import { button, disclosure, el, fill, list, table } from "../common/dom.js";
import { counted } from "../common/numbers.js";
import { get, send } from "./api.js";
import { editor } from "./editor.js";
import { faultLines } from "./faults.js";
import { choices, field, pruned, textInput } from "./fields.js";
import { pretty, typedObject } from "./json.js";

const MOST_COLUMNS_LISTED = 200;

/** The uploaded file and the inline data. `onDataset` is told of each file read or removed. */
export function dataCard(onDataset) {
  let file;
  let dataset;
  let uploading = new AbortController();
  const picker = el("input", { type: "file", accept: ".csv,.tsv,.txt,.json,.jsonl", onchange: () => take(picker.files[0]) });
  const drop = el("label.drop", {}, picker, el("strong", {}, "Drop a CSV or JSON file here"), el("span.note", {}, "or choose one"));
  const outcome = el("div.stack.dataset", { "aria-live": "polite" });
  const settings = {
    delimiter: el("select", {}, choices([["", "detect"], "comma", "semicolon", "tab", "pipe", "space"])),
    decimal: el("select", { name: "decimal" }, choices([["", "detect"], "point", "comma"])),
    header: textInput({ placeholder: "line, or false" }),
    encoding: textInput({ placeholder: "detect" }),
  };
  const reread = disclosure("Read it another way", el("div.fields", { onchange: upload },
    Object.entries(settings).map(([name, control]) => field(name, control))));
  const inline = editor("data", '{"y": [1.2, 0.4, 2.2]}', 3);
  const typed = disclosure("Type data as JSON", field("Inline data", inline, "Numbers, lists, and matrices as lists of rows.", "/target/data"));
  const element = el("section.card", { "data-pointer": "/target/dataset" },
    el("h2.step", {}, "Data"), drop, outcome, el("div.faults"), reread, typed);

  function take(chosen) {
    if (chosen) {
      file = chosen;
      picker.value = "";
      Object.values(settings).forEach((control) => (control.value = ""));
      upload();
    }
  }

  async function upload() {
    show(null);
    const { signal } = uploading;
    fill(outcome, el("p", {}, `Reading ${file.name}…`), el("progress"));
    const query = new URLSearchParams(Object.entries(settings).map(([name, { value }]) => [name, value]).filter(([, value]) => value));
    try {
      // The service tells the format from the content; the browser's guess is often wrong.
      const headers = { "Content-Type": "application/octet-stream" };
      show(await (await send(`datasets?${query}`, { method: "POST", headers, body: file, signal })).json());
      onDataset(dataset);
    } catch (problem) {
      if (!signal.aborted) {
        fill(outcome, el("strong", {}, `${file.name} was not read`), faultLines(problem),
          /\?\w+=/.test(problem.message) && el("p.note", {}, "Make that choice below, and the file is read again."));
        reread.open = true;
      }
    }
  }

  function show(shown) {
    uploading.abort();
    uploading = new AbortController();
    dataset = shown;
    reread.hidden = !file;
    drop.classList.toggle("slim", Boolean(dataset));
    fill(outcome, dataset && description(file?.name ?? "Uploaded file", dataset, () => {
      file = null;
      show(null);
      onDataset(null);
      picker.focus();
    }));
  }

  async function write({ dataset: id, data }) {
    inline.write(data && pretty(data));
    typed.open = Boolean(data);
    if (id !== dataset?.id || !dataset) {
      file = null;
      show(id && await get(`datasets/${id}`).catch(() => null));
    }
  }

  /** The names that can be a response or a predictor. */
  function columns() {
    let data = {};
    try {
      data = typedObject(inline.read()) ?? {};
    } catch {
      // Half-typed data has no columns yet; the check of the form reports it.
    }
    return [...(dataset?.columns ?? []).map(({ name }) => name), ...Object.keys(data).filter((name) => Array.isArray(data[name]))];
  }

  acceptDrops(element, drop, take);
  show(null);
  const read = () => pruned({ dataset: dataset?.id, data: typedObject(inline.read(), "/target/data") });
  return Object.assign(element, { read, write, columns });
}

/** Anywhere on the form's page, since a near miss would make the browser leave it for the file. */
function acceptDrops(card, zone, take) {
  for (const type of ["dragover", "dragleave", "drop"]) {
    addEventListener(type, (event) => {
      if (event.dataTransfer.types.includes("Files") && !card.closest("[hidden]")) {
        event.preventDefault();
        zone.classList.toggle("over", type === "dragover");
        take(type === "drop" && event.dataTransfer.files[0]);
      }
    });
  }
}

function description(name, { rows, columns, notes }, remove) {
  return [
    el("div.row.spread", {},
      el("p", {}, el("strong", {}, name), ` · ${counted(rows, "row")}, ${counted(columns.length, "column")}`),
      button("Remove", remove, { class: "link" })),
    table("Columns", ["Column", "Read as", "In expressions"], columns.slice(0, MOST_COLUMNS_LISTED)
      .map((column) => [column.name, column.type, el("code", {}, column.identifier)])),
    columns.length > MOST_COLUMNS_LISTED && el("p.note", {}, `The first ${MOST_COLUMNS_LISTED} are listed.`),
    notes.length > 0 && el("div.note", {}, list(notes)),
  ];
}
