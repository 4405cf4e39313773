package dev.lowvar.service.draws;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.lowvar.service.http.Replies;
import java.io.BufferedWriter;
import java.io.IOException;
import java.io.OutputStream;
import java.io.OutputStreamWriter;
import java.io.Writer;
import tools.jackson.core.JsonGenerator;
import tools.jackson.core.io.NumberOutput;

/**
 * Draws as one table, in CSV or JSON, with columns {@code chain}, {@code draw} and the quantities.
 */
final class Tables {
  private Tables() {}

  static void csv(DrawReader draws, int[] columns, OutputStream sink) throws IOException {
    Writer out = writer(sink);
    out.write("chain,draw");
    for (int k : columns) {
      out.write("," + heading(draws.names().get(k)));
    }
    out.write('\n');
    for (int chain = 1; chain <= draws.chains(); chain++) {
      for (int draw = 1; draw <= draws.length(); draw++) {
        out.write(chain + "," + draw);
        endRow(draws, columns, out);
      }
    }
    out.flush();
  }

  static void json(DrawReader draws, int[] columns, OutputStream sink) {
    // Not closed on failure, which would end the brackets and make half a table look whole.
    JsonGenerator out = Replies.JSON.createGenerator(sink);
    out.writeStartObject()
        .writeArrayPropertyStart("columns")
        .writeString("chain")
        .writeString("draw");
    for (int k : columns) {
      out.writeString(draws.names().get(k));
    }
    out.writeEndArray().writeArrayPropertyStart("rows");
    for (int chain = 1; chain <= draws.chains(); chain++) {
      for (int draw = 1; draw <= draws.length(); draw++) {
        draws.next();
        out.writeStartArray().writeNumber(chain).writeNumber(draw);
        for (int k : columns) {
          Replies.writeNumber(out, draws.value(k));
        }
        out.writeEndArray();
      }
    }
    out.writeEndArray().writeEndObject().close();
  }

  static Writer writer(OutputStream sink) {
    return new BufferedWriter(new OutputStreamWriter(sink, UTF_8), 1 << 15);
  }

  /**
   * Writes the next draw's values, each after a comma, in spellings that R and pandas both read.
   */
  static void endRow(DrawReader draws, int[] columns, Writer out) throws IOException {
    draws.next();
    for (int k : columns) {
      double value = draws.value(k);
      out.write(',');
      out.write(
          Double.isInfinite(value)
              ? (value > 0 ? "Inf" : "-Inf")
              : NumberOutput.toString(value, true));
    }
    out.write('\n');
  }

  /** A name as one CSV cell that no spreadsheet takes for a formula. */
  static String heading(String name) {
    String text = !name.isEmpty() && "=+-@\t\r".indexOf(name.charAt(0)) >= 0 ? "'" + name : name;
    return text.chars().anyMatch(c -> ",;\"\n\r\t".indexOf(c) >= 0)
        ? '"' + text.replace("\"", "\"\"") + '"'
        : text;
  }
}
