import { el } from "../common/dom.js";
import { dialog } from "./dialog.js";
import { field } from "./fields.js";

const STORED_AS = "lowvar-key";
const forget = document.getElementById("forget-key");
let asking;

/** Kept for this tab only. */
export const savedKey = () => sessionStorage.getItem(STORED_AS);

/** Gives whether a key was entered. Calls that are refused together share one dialog. */
export function askForKey() {
  asking ??= ask().finally(() => (asking = null));
  return asking;
}

async function ask() {
  const input = el("input", { type: "password", name: "key", required: true, pattern: " *[!-~]+ *", autocomplete: "off" });
  const entered = await dialog("This service needs a key", [
    savedKey() && el("p.fault", { role: "alert" }, "That key was refused."),
    field("API key", input, "Whoever runs the service can give you one. It is kept until you close this tab."),
  ], "Continue");
  if (entered) {
    sessionStorage.setItem(STORED_AS, input.value.trim());
    forget.hidden = false;
  }
  return entered;
}

forget.hidden = !savedKey();
forget.addEventListener("click", () => {
  sessionStorage.removeItem(STORED_AS);
  location.reload();
});
