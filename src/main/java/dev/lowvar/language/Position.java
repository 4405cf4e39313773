package dev.lowvar.language;

import dev.lowvar.data.Fault;
import dev.lowvar.data.InvalidInput;
import org.antlr.v4.runtime.Token;

/** A place in a source; lines and columns start at 1. */
public record Position(Source source, int line, int column) {
  private static final int EXCERPT_RADIUS = 60;

  static Position of(Source source, Token token) {
    return new Position(source, token.getLine(), token.getCharPositionInLine() + 1);
  }

  /** An error here, to be thrown. */
  public InvalidInput fault(String message) {
    return new InvalidInput(new Fault(source.pointer(), explain(message), line, column));
  }

  /** The message, followed by this place and the text of its line. */
  public String explain(String message) {
    return message + " At line " + line + ", column " + column + ": " + excerpt();
  }

  private String excerpt() {
    String[] lines = source.text().split("\n", line + 1);
    int[] text = lines[Math.min(line, lines.length) - 1].codePoints().toArray();
    int from = Math.max(0, Math.min(column, text.length) - EXCERPT_RADIUS);
    int to = Math.min(text.length, from + 2 * EXCERPT_RADIUS);
    String shown = new String(text, from, to - from).strip();
    return (from > 0 ? "..." : "") + shown + (to < text.length ? "..." : "");
  }
}
