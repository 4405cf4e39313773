import { el } from "../common/dom.js";
import { modelTitle } from "../common/words.js";
import { jobHeading, reportBody } from "./report.js";

const content = JSON.parse(document.getElementById("report-data").textContent);
document.title = `${modelTitle(content.job.model)} · Lowvar report`;
document.querySelector("main").append(el("div.stack", {}, jobHeading(content.job), reportBody(content)));
