package dev.lowvar.model;

import dev.lowvar.data.Data;
import dev.lowvar.data.Field;
import dev.lowvar.data.Option;
import dev.lowvar.data.Places;
import dev.lowvar.lowering.Models;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntToDoubleFunction;

/** A regression's design matrix: coded, checked and standardised once, before any sampling. */
final class Design {
  static final Option<Boolean> STANDARDIZE =
      Option.flag(
              "standardize",
              "Centre each predictor and divide it by its sample sd, so that one prior suits all.")
          .byDefault(true);
  static final Option<List<String>> CATEGORICAL =
      Option.text(
              "categorical",
              "Predictors to dummy-code whatever they hold, such as numbered groups.")
          .list();
  static final Option<Field> PREDICT =
      new Option<>(
          "predict",
          "New rows at which to predict, each an object with a value for every predictor.",
          Map.of("type", "array", "items", Map.of("type", "object")),
          field -> field,
          null);

  /** Dummy coding can make the matrix far larger than the data it came from. */
  private static final long MOST_CELLS = Models.mostNumbers();

  final List<String> labels;
  final int height;
  final int width;

  /** Row-major. */
  final double[] matrix;

  private final List<Term> terms = new ArrayList<>();
  private final double[] centre;
  private final double[] spread;
  private final Field blamed;

  /** Adds what it assumed to {@code notes}. */
  Design(Field options, Data data, Table table, List<String> notes) {
    blamed = options.get(Table.PREDICTORS.name());
    List<Data.Entry> categorical = categorical(options.get(CATEGORICAL.name()), data, table);
    for (Data.Entry entry : table.predictors) {
      Term term = Term.of(entry, table.rows, categorical.contains(entry), notes);
      if (term instanceof Term.Categorical && term.labels().isEmpty()) {
        throw constant(entry.column().name());
      }
      terms.add(term);
    }
    labels = terms.stream().flatMap(term -> term.labels().stream()).toList();
    height = table.rows.length;
    width = labels.size();
    matrix = allocate(height, blamed);
    centre = new double[width];
    spread = new double[width];
    boolean standardize = STANDARDIZE.read(options);
    if (standardize && height < 2 && width > 0) {
      throw options
          .get(STANDARDIZE.name())
          .invalid("Standardising takes two rows or more. Set the option 'standardize' to false.");
    }
    fill(table.rows, standardize);
  }

  /** The program's data: the matrix, its scaling, and the rows of the option {@code predict}. */
  Data data(Field options, Data data) {
    Field predict = options.get(PREDICT.name());
    List<Field> rows = predict.isPresent() ? predict.elements() : List.of();
    double[] newMatrix = allocate(rows.size(), predict);
    for (int i = 0; i < rows.size(); i++) {
      System.arraycopy(encode(rows.get(i), data), 0, newMatrix, i * width, width);
    }
    return Data.EMPTY
        .with("row_count", height)
        .with("column_count", width)
        .with("new_row_count", rows.size())
        .with("design", new int[] {height, width}, matrix)
        .with("new_design", new int[] {rows.size(), width}, newMatrix)
        .with("design_centre", centre)
        .with("design_spread", spread);
  }

  private static List<Data.Entry> categorical(Field listed, Data data, Table table) {
    List<Data.Entry> entries = new ArrayList<>();
    for (Field name : listed.isPresent() ? listed.elements() : List.<Field>of()) {
      Data.Entry entry = Table.column(data, name.text(), name);
      if (!table.predictors.contains(entry)) {
        throw name.invalid(Table.name(entry) + " is not among the predictors.");
      }
      entries.add(entry);
    }
    return entries;
  }

  private double[] allocate(int rows, Field cause) {
    if ((long) rows * width > MOST_CELLS) {
      throw cause.invalid(
          "%s rows of %s coded predictors are more than the %s numbers that this service has memory for. Use fewer, or give it a larger heap."
              .formatted(rows, width, MOST_CELLS));
    }
    return new double[rows * width];
  }

  private void fill(int[] rows, boolean standardize) {
    Map<Integer, List<Integer>> byHash = new HashMap<>();
    List<IntToDoubleFunction> columns = new ArrayList<>();
    for (Term term : terms) {
      for (int k = 0, count = term.labels().size(); k < count; k++) {
        columns.add(term.column(k));
      }
    }
    for (int j = 0; j < width; j++) {
      double[] values = Arrays.stream(rows).mapToDouble(columns.get(j)).toArray();
      if (height > 1) {
        if (Arrays.stream(values).allMatch(value -> value == values[0])) {
          throw constant(labels.get(j));
        }
        List<Integer> alike =
            byHash.computeIfAbsent(Arrays.hashCode(values), h -> new ArrayList<>());
        for (int k : alike) {
          if (Arrays.equals(values, Arrays.stream(rows).mapToDouble(columns.get(k)).toArray())) {
            throw blamed.invalid(
                "%s duplicates %s, so their effects cannot be told apart. List the columns to use, without one of them, in the option 'predictors'."
                    .formatted(Places.quote(labels.get(j)), Places.quote(labels.get(k))));
          }
        }
        alike.add(j);
      }
      Moments moments = standardize ? Moments.of(values) : new Moments(0, 1);
      if (!(moments.sd() > 0 && Double.isFinite(moments.sd()))) {
        throw blamed.invalid(
            Places.quote(labels.get(j)) + " is too large or too small to standardise. Rescale it.");
      }
      centre[j] = moments.mean();
      spread[j] = moments.sd();
      for (int i = 0; i < height; i++) {
        matrix[i * width + j] = (values[i] - centre[j]) / spread[j];
      }
    }
  }

  private RuntimeException constant(String label) {
    return blamed.invalid(
        "%s is constant, so its effect cannot be told from the intercept, which is always fitted. List the other columns in the option 'predictors'."
            .formatted(Places.quote(label)));
  }

  /** A new row may carry columns that are no predictors, as a row copied from the data does. */
  private double[] encode(Field row, Data data) {
    if (!row.json().isObject()) {
      throw row.expected("an object with a value for every predictor");
    }
    Data cells = Data.read(row);
    Map<Data.Entry, Data.Entry> byColumn = new HashMap<>();
    for (Data.Entry cell : cells.entries()) {
      String name = cell.column().name();
      Field place = new Field(row.json(), cell.pointer());
      if (byColumn.put(Table.column(data, name, place), cell) != null) {
        throw place.invalid(Places.quote(name) + " is given twice, in two spellings.");
      }
    }
    double[] encoded = new double[width];
    int j = 0;
    for (Term term : terms) {
      Data.Entry cell = byColumn.get(term.entry());
      if (cell == null) {
        throw row.invalid("This row to predict has no value for " + Table.name(term.entry()) + ".");
      }
      for (double value : term.encode(cell, cells)) {
        encoded[j] = (value - centre[j]) / spread[j];
        j++;
      }
    }
    return encoded;
  }
}
