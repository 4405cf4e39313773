const MISSING = "–";
const MOST_DIGITS = 12;

const exponent = (value) => Number(value.toExponential(MOST_DIGITS).split("e")[1]);
const typeset = (text) => text.replace("e+", "e").replaceAll("-", "−");

/** The value with its last digit at 10^place. */
function toPlace(value, place) {
  const digits = exponent(value) - place;
  if (digits >= MOST_DIGITS && value !== 0) {
    return significant(value, MOST_DIGITS);
  }
  const rounded = Math.round(value / 10 ** place) * 10 ** place || 0;
  if (rounded === 0) {
    return place < 0 && place > -9 ? rounded.toFixed(-place) : "0";
  }
  const size = exponent(rounded);
  return typeset(size < -5 || size > 8
    ? rounded.toExponential(Math.max(0, size - place))
    : rounded.toFixed(Math.max(0, -place)));
}

/** At most so many significant digits. */
export function significant(value, digits = 3) {
  if (!Number.isFinite(value)) {
    return MISSING;
  }
  const rounded = Number(value.toPrecision(digits));
  const size = exponent(rounded);
  return typeset(size < -5 || size > 8 ? rounded.toExponential() : String(rounded));
}

/** The value, down to the first digit that its error leaves in doubt. */
export function toError(value, error) {
  if (!Number.isFinite(value) || !(error > 0)) {
    return significant(value, error === 0 ? MOST_DIGITS : 3);
  }
  return toPlace(value, errorPlace(error));
}

/** So many significant digits, trailing zeros included. */
export const toDigits = (value, digits) => (value ? toPlace(value, exponent(value) - digits + 1) : significant(value));

/** An error keeps a second digit when it starts with 1 or 2, as one digit would be too coarse. */
function errorPlace(error) {
  return exponent(error) - (error / 10 ** exponent(error) < 2.95 ? 1 : 0);
}

export function withError(value, error) {
  const text = toError(value, error);
  return Number.isFinite(value) && error > 0 ? `${text} ± ${toError(error, error)}` : text;
}

/** A count in few characters: 950, 12K, 3.4M. */
export function compact(value) {
  return Number.isFinite(value) && value < 1e15
    ? value.toLocaleString("en", { notation: "compact", maximumSignificantDigits: value < 1000 ? 3 : 2 })
    : significant(value, 2);
}

export const counted = (count, one, many = `${one}s`) => `${count.toLocaleString("en")} ${count === 1 ? one : many}`;

export const percent = (share) => (Number.isFinite(share) ? `${significant(100 * share, 2)}%` : MISSING);

export const duration = (seconds) =>
  (seconds < 120 ? `${significant(seconds, 2)} s` : `${Math.round(seconds / 60)} min`);

export const moment = (instant) =>
  new Date(instant).toLocaleString(undefined, { dateStyle: "medium", timeStyle: "short" });
