package dev.lowvar.model;

import dev.lowvar.data.Column;
import dev.lowvar.data.Data;
import dev.lowvar.data.Field;
import dev.lowvar.data.Option;
import dev.lowvar.data.Places;
import dev.lowvar.data.Spelling;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;

/** The columns and rows of the user's data that a regression uses. Every cell in it is finite. */
final class Table {
  static final Option<String> RESPONSE =
      Option.text("response", "The column to explain.").byDefault("y");
  static final Option<List<String>> PREDICTORS =
      Option.text(
              "predictors",
              "The columns that explain it; by default, all others. Each column of a matrix counts"
                  + " as one, and text is dummy-coded.")
          .list();
  static final Option<Boolean> DROP_MISSING =
      Option.flag(
              "dropMissing",
              "Leave out rows with an empty cell in a column that is used, instead of refusing"
                  + " them.")
          .byDefault(false);

  final Data.Entry response;
  final List<Data.Entry> predictors;

  /** The rows in use, counted from 0. */
  final int[] rows;

  /** Adds what it assumed to {@code notes}. */
  Table(Field options, Data data, List<String> notes) {
    response = column(data, RESPONSE.read(options), options.get(RESPONSE.name()));
    if (response.column().shape().length != 1) {
      throw options
          .get(RESPONSE.name())
          .invalid("The response %s must have one value a row.".formatted(name(response)));
    }
    predictors = predictors(options.get(PREDICTORS.name()), data);
    int count = response.column().shape()[0];
    boolean drop = DROP_MISSING.read(options);
    BitSet dropped = new BitSet();
    markGaps(response, drop, dropped);
    predictors.forEach(predictor -> markGaps(predictor, drop, dropped));
    rows = IntStream.range(0, count).filter(row -> !dropped.get(row)).toArray();
    if (!dropped.isEmpty()) {
      if (rows.length == 0) {
        throw options
            .get(DROP_MISSING.name())
            .invalid(
                "Every row has an empty cell. Leave the emptiest columns out of 'predictors'.");
      }
      List<String> first = dropped.stream().limit(10).mapToObj(row -> "" + (row + 1)).toList();
      notes.add(
          "Dropped %s of %s rows for their empty cells: row %s%s."
              .formatted(
                  count - rows.length,
                  count,
                  String.join(", ", first),
                  count - rows.length > first.size() ? ", ..." : ""));
    }
  }

  /** The column of this name, or an error at {@code asked} that suggests the nearest. */
  static Data.Entry column(Data data, String name, Field asked) {
    return data.entry(name)
        .orElseThrow(() -> asked.invalid(unknown(data, name, asked.isPresent())));
  }

  static String name(Data.Entry entry) {
    return Places.quote(entry.column().name());
  }

  /** The number of values in each row. */
  static int width(Column column) {
    return column.shape().length == 2 ? column.shape()[1] : 1;
  }

  private static String unknown(Data data, String name, boolean named) {
    List<String> columns = arrays(data).stream().map(entry -> entry.column().name()).toList();
    if (columns.isEmpty()) {
      return "This model needs columns of data: give 'dataset' or 'data' in the target.";
    }
    String fault =
        named
            ? "There is no column " + Places.quote(name) + "." + Spelling.suggestion(name, columns)
            : "Name the column to explain in the option 'response'.";
    return fault
        + " The columns are "
        + String.join(", ", columns.stream().limit(30).map(Places::quote).toList())
        + (columns.size() > 30 ? ", ..." : ".");
  }

  /** Scalars, such as the sizes in a Stan data file, are no columns. */
  private static List<Data.Entry> arrays(Data data) {
    return data.entries().stream().filter(entry -> entry.column().shape().length > 0).toList();
  }

  private List<Data.Entry> predictors(Field listed, Data data) {
    List<Data.Entry> chosen = new ArrayList<>();
    if (!listed.isPresent()) {
      for (Data.Entry entry : arrays(data)) {
        if (!entry.equals(response)) {
          chosen.add(aligned(entry, listed));
        }
      }
      return chosen;
    }
    for (Field name : listed.elements()) {
      Data.Entry entry = column(data, name.text(), name);
      if (entry.equals(response)) {
        throw name.invalid(name(entry) + " is the response, so it cannot be a predictor too.");
      }
      if (chosen.contains(entry)) {
        throw name.invalid(name(entry) + " is listed twice.");
      }
      chosen.add(aligned(entry, name));
    }
    return chosen;
  }

  private Data.Entry aligned(Data.Entry entry, Field asked) {
    int[] shape = entry.column().shape();
    int count = response.column().shape()[0];
    if (shape.length < 1 || shape.length > 2) {
      throw asked.invalid(
          "%s is neither a column nor a matrix. Leave it out of 'predictors'."
              .formatted(name(entry)));
    }
    if (shape[0] != count) {
      throw asked.invalid(
          "%s has %s rows, but the response %s has %s. Mend it, or leave it out of 'predictors'."
              .formatted(name(entry), shape[0], name(response), count));
    }
    return entry;
  }

  private static void markGaps(Data.Entry entry, boolean drop, BitSet dropped) {
    Column column = entry.column();
    double[] values = column.values();
    for (int i = 0; i < values.length; i++) {
      if (Double.isInfinite(values[i])) {
        throw entry.invalid(i, "is infinite. A regression needs finite numbers.");
      }
      if (column.gaps().get(i) || Double.isNaN(values[i])) {
        if (!drop) {
          throw entry.invalid(
              i,
              "is missing (empty, null, NA or NaN). Fill it in, or set the option 'dropMissing' to"
                  + " true to leave out such rows.");
        }
        dropped.set(i / width(column));
      }
    }
  }
}
