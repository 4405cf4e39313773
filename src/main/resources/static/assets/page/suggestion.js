import { post, Unreachable } from "./api.js";

/** Each text column is tried by a call that reads the whole dataset, so the calls are rationed. */
const MOST_TEXT_COLUMNS = 6;
const MOST_CELLS_TRIED = 1e6;

/**
 * A regression to start from, of `response` on the other columns. The service is asked whether the
 * response is binary, and which text columns can be predictors, since names and dates cannot.
 */
export async function suggestedTarget({ id, rows, columns }, response) {
  const target = (model, options) => ({ model, dataset: id, options: { response, ...options } });
  const accepts = (model, predictors) =>
    post("targets/evaluate", { target: target(model, { predictors, dropMissing: true }) }).then(() => true, (problem) => {
      if (problem instanceof Unreachable) {
        throw problem;
      }
      return false;
    });
  const model = await accepts("logistic-regression", []) ? "logistic-regression" : "linear-regression";
  const others = columns.filter(({ name }) => name !== response);
  const texts = rows * columns.length > MOST_CELLS_TRIED ? [] : others.filter(({ type }) => type === "text").slice(0, MOST_TEXT_COLUMNS);
  const predictors = [];
  for (const column of others) {
    if (column.type !== "text" || (texts.includes(column) && await accepts(model, [column.name]))) {
      predictors.push(column.name);
    }
  }
  return target(model, {
    predictors: predictors.length < others.length ? predictors : undefined,
    // A prior of fixed width would pull the answer towards 0 when the response is in large units.
    priorScale: model === "linear-regression" ? "flat" : undefined,
  });
}

/** The column named y, else the last one of numbers or truth values. */
export function likelyResponse({ columns }) {
  return (columns.find(({ name }) => name === "y") ?? columns.findLast(({ type }) => type !== "text") ?? columns.at(-1))?.name;
}
