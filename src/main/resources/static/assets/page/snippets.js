import { copyable, el } from "../common/dom.js";
import { dialog } from "./dialog.js";
import { pretty } from "./json.js";
import { savedKey } from "./key.js";

const PYTHON_WORDS = new Map([[true, "True"], [false, "False"], [null, "None"]]);
const service = () => new URL(".", location.href).href.replace(/\/$/, "");

const WRITERS = {
  curl: (request) => [
    `curl '${service()}/v1/jobs' \\`,
    savedKey() && '  -H "Authorization: Bearer $LOWVAR_KEY" \\',
    "  -H 'Content-Type: application/json' -H 'Prefer: wait=60' \\",
    "  --data-binary @- <<'JSON'",
    pretty(request),
    "JSON",
  ],
  Python: (request) => [
    "import lowvar\n",
    `request = ${pretty(request, (value) => PYTHON_WORDS.get(value) ?? JSON.stringify(value))}`,
    `result = lowvar.Client(${JSON.stringify(service())}).run(**request)`,
    "print(result)",
  ],
};

/** Shows the request as code to copy. The key is never written into it. */
export function showSnippet(language, request) {
  const advice = [
    language === "Python" && "The client is in the project's clients/python.",
    savedKey() && "Put your key in the environment variable LOWVAR_KEY.",
    request.target.dataset && "The dataset id names the file that you uploaded to this service.",
  ];
  dialog(`This request in ${language}`, [
    copyable(`${WRITERS[language](request).filter(Boolean).join("\n")}\n`),
    el("p.note", {}, advice.filter(Boolean).join(" ")),
  ]);
}
