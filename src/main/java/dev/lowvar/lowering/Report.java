package dev.lowvar.lowering;

import dev.lowvar.data.Field;
import dev.lowvar.data.Spelling;
import dev.lowvar.graph.Node;
import dev.lowvar.library.Value;
import dev.lowvar.target.Quantity;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The variables that a model can report, and the elements of them that a request keeps. */
final class Report {
  static final int MAX_QUANTITIES = 1_000_000;

  private static final Pattern ELEMENT =
      Pattern.compile("(.+?)\\[ *(\\d{1,9}(?: *, *\\d{1,9}){0,20}) *]");

  /** Where {@code valid} is false, the variable's own code failed, and it is reported as NaN. */
  private record Entry(Value value, Node valid, boolean requested) {}

  /** The kept scalars, and a node of their values. */
  record Kept(List<Quantity> quantities, Node values) {}

  private final Map<String, Entry> entries = new LinkedHashMap<>();

  boolean has(String name) {
    return entries.containsKey(name);
  }

  /** A {@code requested} variable is one of the user's quantities, which are always kept. */
  void add(String name, Value value, Node valid, boolean requested) {
    entries.put(name, new Entry(value, valid, requested));
  }

  Kept keep(Field keep, Map<String, String> labels) {
    Map<String, BitSet> chosen = new LinkedHashMap<>();
    entries.forEach(
        (name, entry) -> {
          BitSet elements = new BitSet();
          elements.set(0, entry.requested || !keep.isPresent() ? entry.value.size() : 0);
          chosen.put(name, elements);
        });
    if (keep.isPresent()) {
      keep.elements().forEach(item -> choose(item, chosen));
    }
    long count = chosen.values().stream().mapToLong(BitSet::cardinality).sum();
    if (count > MAX_QUANTITIES) {
      throw keep.invalid(
          "The model has %d quantities; the limit is %d. List those you need in 'keep'."
              .formatted(count, MAX_QUANTITIES));
    }
    if (count == 0 && keep.isPresent()) {
      throw keep.invalid("'keep' selects nothing. Name a variable, or leave it out to keep all.");
    }
    List<Quantity> quantities = new ArrayList<>();
    List<Node> values = new ArrayList<>();
    entries.forEach(
        (name, entry) -> {
          int[] elements = chosen.getOrDefault(name, new BitSet()).stream().toArray();
          Node node = entry.value.node();
          for (int element : elements) {
            String full = elementName(name, entry.value.shape(), element);
            boolean random = node.isRandom() && node.element(element).isRandom();
            quantities.add(new Quantity(full, labels.get(full), random));
          }
          values.add(entry.valid.select(node.gather(elements), Node.constant(Double.NaN)));
        });
    return new Kept(List.copyOf(quantities), Node.concat(values));
  }

  private void choose(Field item, Map<String, BitSet> chosen) {
    Matcher element = ELEMENT.matcher(item.text());
    boolean single = !has(item.text()) && item.text().length() < 1000 && element.matches();
    String name = single ? element.group(1) : item.text();
    Entry entry = entries.get(name);
    BitSet elements = chosen.get(name);
    if (entry == null || elements == null) {
      throw item.invalid(
          "The model has no such quantity to keep." + Spelling.suggestion(name, entries.keySet()));
    }
    if (!single) {
      elements.set(0, entry.value.size());
      return;
    }
    List<Integer> shape = entry.value.shape();
    String[] indexes = element.group(2).split(" *, *", -1);
    boolean valid = indexes.length == shape.size();
    int position = 0;
    for (int i = 0; valid && i < indexes.length; i++) {
      int index = Integer.parseInt(indexes[i]);
      valid = index >= 1 && index <= shape.get(i);
      position = position * shape.get(i) + index - 1;
    }
    if (!valid) {
      throw item.invalid("There is no %s: '%s' has sizes %s.".formatted(item.text(), name, shape));
    }
    elements.set(position);
  }

  /** Such as {@code m[1,2]}, for a row-major position. */
  static String elementName(String name, List<Integer> shape, int position) {
    if (shape.isEmpty()) {
      return name;
    }
    String[] indexes = new String[shape.size()];
    for (int i = indexes.length - 1, rest = position; i >= 0; rest /= shape.get(i--)) {
      indexes[i] = Integer.toString(rest % shape.get(i) + 1);
    }
    return name + "[" + String.join(",", indexes) + "]";
  }
}
