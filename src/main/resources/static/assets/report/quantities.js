const TOP_LEVEL = 0xfffe;

/** The result's quantities, each with its `variable`, its `density` and its packed `draws`. */
export function quantitiesOf({ result, marginals }) {
  return result.quantities.map((quantity, k) => ({ ...quantity, ...marginals[k], variable: quantity.name.split("[")[0] }));
}

/** The draws, chain after chain, with null for one that is not finite. */
export function unpack({ low, high, levels }) {
  const bytes = atob(levels);
  return Array.from({ length: bytes.length / 2 }, (unused, i) => {
    const level = 256 * bytes.charCodeAt(2 * i) + bytes.charCodeAt(2 * i + 1);
    return level > TOP_LEVEL ? null : low + (high - low) * (level / TOP_LEVEL);
  });
}

/** The largest error as a share of its quantity's sd, or 0 if there is none. */
export function largestError(quantities, errorOf = (quantity) => quantity.mcse) {
  return Math.max(0, ...quantities.filter(({ sd }) => sd > 0).map((quantity) => (errorOf(quantity) ?? 0) / quantity.sd));
}

/** Why a quantity has no plot. */
export function whyUnplotted({ draws }) {
  return draws ? "Too few draws, or too extreme a range, to plot" : "The same in every kept draw";
}
