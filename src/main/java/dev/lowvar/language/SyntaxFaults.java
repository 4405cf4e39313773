package dev.lowvar.language;

import dev.lowvar.data.InvalidInput;
import dev.lowvar.language.grammar.StanLexer;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.Optional;
import org.antlr.v4.runtime.RecognitionException;
import org.antlr.v4.runtime.Token;

/** Says what is wrong with text that does not parse, and what was probably meant. */
record SyntaxFaults(Source source, List<Token> tokens) {
  static final String NO_TUPLES = "Tuples are not supported. Use one variable for each part.";

  private static final String NO_COMPLEX =
      "Complex numbers are not supported. Keep the real and imaginary parts in two variables.";
  private static final String OPENERS = "([{";
  private static final String CLOSERS = ")]}";
  private static final int LONGEST_QUOTE = 40;

  /** Refuses a token that no rule accepts. */
  void screen(Token token) {
    String text = token.getText();
    String complaint =
        switch (token.getType()) {
          case StanLexer.UNSUPPORTED_TYPE -> text.equals("tuple") ? NO_TUPLES : NO_COMPLEX;
          case StanLexer.IMAGINARY -> NO_COMPLEX;
          case StanLexer.INCLUDE ->
              "#include is not supported. Paste the file's text in its place.";
          case StanLexer.OPEN_COMMENT -> "This comment is never closed with '*/'.";
          case StanLexer.STRAY -> stray(text);
          default -> "";
        };
    if (!complaint.isEmpty()) {
      throw Position.of(source, token).fault(complaint);
    }
  }

  private static String stray(String character) {
    String advice =
        switch (character) {
          case "\"", "`" -> " Close it on the same line.";
          case "&" -> " Write '&&' for 'and'.";
          case ".", "$" -> " Put a name that holds it between backticks.";
          case "_" -> " A name starts with a letter.";
          case "\u2212", "\u2013" -> " Write a plain '-'.";
          default -> "";
        };
    return "The character '%s' (U+%04X) has no meaning here.%s"
        .formatted(character, character.codePointAt(0), advice);
  }

  InvalidInput explain(RecognitionException failure) {
    Token found = failure.getOffendingToken();
    int index = found.getTokenIndex();
    Token previous = tokens.get(Math.max(0, index - 1));
    Optional<Token> open = innermostOpen(index);
    if (found.getType() == Token.EOF) {
      return open.map(token -> at(token).fault(quote(token) + " is never closed."))
          .orElseGet(
              () ->
                  index == 0
                      ? at(found).fault("The expression is empty.")
                      : after(previous).fault("Something must follow " + quote(previous) + "."));
    }
    List<String> expected =
        failure.getExpectedTokens().toList().stream()
            .map(StanLexer.VOCABULARY::getDisplayName)
            .toList();
    Optional<String> type = misspeltType(index);
    if (type.isPresent()) {
      return at(tokens.get(statementStart(index))).fault(type.get());
    }
    boolean inBraces = open.isPresent() && open.get().getText().equals("{");
    boolean lineEnded = found.getLine() > previous.getLine() || found.getText().equals("}");
    if (inBraces && lineEnded && endsOperand(previous)) {
      return after(previous).fault("A ';' is missing after " + quote(previous) + ".");
    }
    return at(found)
        .fault(quote(found) + " is not expected here." + advice(previous, found, open, expected));
  }

  private static String advice(
      Token previous, Token found, Optional<Token> open, List<String> expected) {
    String pair = previous.getText() + found.getText();
    if (pair.equals("**") || pair.equals("%*")) {
      return " Write '^' for a power, and '*' for a matrix product.";
    }
    if (found.getText().equals("=") && open.filter(t -> t.getText().equals("(")).isPresent()) {
      return " Write '==' to compare; arguments have no names.";
    }
    if (found.getText().equals("~") && open.isEmpty()) {
      return " In an expression, write a density as normal_lpdf(y | mu, sigma).";
    }
    boolean keyword =
        found.getType() != StanLexer.NAME && Character.isLetter(found.getText().charAt(0));
    if ((expected.contains("EOF") && expected.contains("NAME")) || (keyword && open.isEmpty())) {
      return " A program is made of blocks, such as parameters { ... } and model { ... }.";
    }
    if (keyword && expected.equals(List.of("NAME"))) {
      return " It is a reserved word; choose another name.";
    }
    if (found.getText().equals("{") && previous.getType() == StanLexer.NAME) {
      return " Is the block before it closed with '}'?";
    }
    if (endsOperand(previous) && (found.getType() == StanLexer.NAME || pair.endsWith("("))) {
      return " Is an operator such as '*', a ',' or a ';' missing before it?";
    }
    if (expected.size() > 3 || expected.contains("EOF")) {
      return "";
    }
    return " Expected "
        + String.join(" or ", expected).replace("NAME", "a name").replace("TYPE", "a type")
        + ".";
  }

  /** A statement that starts with an unknown word and goes on like a declaration. */
  private Optional<String> misspeltType(int index) {
    int start = statementStart(index);
    Token first = tokens.get(start);
    if (start == 0 || start == index || first.getType() != StanLexer.NAME) {
      return Optional.empty();
    }
    String word = first.getText();
    boolean declares =
        tokens.get(index).getType() == StanLexer.NAME
            ? tokens.get(index).getLine() == first.getLine()
            : tokens.get(start + 1).getText().equals("<");
    return Kinds.nearest(word)
        .filter(kind -> declares && word.length() > 2)
        .map(kind -> Kinds.notAType(word));
  }

  private int statementStart(int index) {
    int start = index;
    while (start > 0 && !List.of(";", "{", "}").contains(tokens.get(start - 1).getText())) {
      start--;
    }
    return start;
  }

  private Optional<Token> innermostOpen(int end) {
    Deque<Token> open = new ArrayDeque<>();
    for (Token token : tokens.subList(0, end)) {
      if (OPENERS.contains(token.getText())) {
        open.push(token);
      } else if (CLOSERS.contains(token.getText())) {
        open.poll();
      }
    }
    return Optional.ofNullable(open.peek());
  }

  private static boolean endsOperand(Token token) {
    return List.of(StanLexer.NAME, StanLexer.INTEGER, StanLexer.REAL).contains(token.getType())
        || List.of(")", "]", "'", "break", "continue").contains(token.getText());
  }

  private static String quote(Token token) {
    String text = token.getText();
    return "'" + (text.length() > LONGEST_QUOTE ? text.substring(0, LONGEST_QUOTE) : text) + "'";
  }

  private Position at(Token token) {
    return Position.of(source, token);
  }

  private Position after(Token token) {
    int length = token.getStopIndex() - token.getStartIndex() + 1;
    return new Position(source, token.getLine(), token.getCharPositionInLine() + 1 + length);
  }
}
