package dev.lowvar.language;

import dev.lowvar.data.InvalidInput;
import dev.lowvar.language.grammar.StanLexer;
import dev.lowvar.language.grammar.StanParser;
import java.util.List;
import java.util.Objects;
import java.util.function.Function;
import org.antlr.v4.runtime.BailErrorStrategy;
import org.antlr.v4.runtime.CharStreams;
import org.antlr.v4.runtime.CommonToken;
import org.antlr.v4.runtime.CommonTokenStream;
import org.antlr.v4.runtime.ParserRuleContext;
import org.antlr.v4.runtime.RecognitionException;
import org.antlr.v4.runtime.Token;
import org.antlr.v4.runtime.TokenStream;
import org.antlr.v4.runtime.atn.PredictionMode;
import org.antlr.v4.runtime.misc.ParseCancellationException;

/** Runs the generated parser within the limits on length and nesting. */
final class Syntax {
  static final int MAX_CHARACTERS = 1_000_000;

  /** Of grammar rules; a pair of brackets takes two to four. */
  static final int MAX_NESTING = 400;

  private Syntax() {}

  static StanParser.ProgramContext program(Source source) {
    return parse(source, false, StanParser::program);
  }

  static StanParser.FormulaContext formula(Source source) {
    return parse(source, true, StanParser::formula);
  }

  private static <T> T parse(Source source, boolean formula, Function<StanParser, T> rule) {
    if (source.text().length() > MAX_CHARACTERS) {
      throw new InvalidInput(
          source.pointer(),
          "This text is longer than " + MAX_CHARACTERS + " characters. Move its numbers to data.");
    }
    CommonTokenStream stream =
        new CommonTokenStream(new StanLexer(CharStreams.fromString(source.text())));
    stream.fill();
    List<Token> tokens = stream.getTokens();
    SyntaxFaults faults = new SyntaxFaults(source, tokens);
    for (Token token : tokens) {
      // A formula has no keywords, so a column may be called 'in' or 'matrix'.
      if (formula && Character.isLetter(token.getText().charAt(0))) {
        ((CommonToken) token).setType(StanLexer.NAME);
      }
      faults.screen(token);
    }
    try {
      return rule.apply(new BoundedParser(stream, source));
    } catch (ParseCancellationException e) {
      throw faults.explain((RecognitionException) Objects.requireNonNull(e.getCause()));
    }
  }

  static InvalidInput tooDeep(Position position) {
    return position.fault("This is nested too deeply. Split it into several statements.");
  }

  /** Stops at the first fault, and before the stack can overflow. */
  private static final class BoundedParser extends StanParser {
    private final Source source;

    BoundedParser(TokenStream tokens, Source source) {
      super(tokens);
      this.source = source;
      removeErrorListeners();
      setErrorHandler(new BailErrorStrategy());
      getInterpreter().setPredictionMode(PredictionMode.SLL);
    }

    @Override
    public void enterRule(ParserRuleContext context, int state, int rule) {
      checkDepth(context);
      super.enterRule(context, state, rule);
    }

    @Override
    public void enterRecursionRule(ParserRuleContext context, int state, int rule, int precedence) {
      checkDepth(context);
      super.enterRecursionRule(context, state, rule, precedence);
    }

    private void checkDepth(ParserRuleContext context) {
      if (context.depth() > MAX_NESTING) {
        throw tooDeep(Position.of(source, getCurrentToken()));
      }
    }
  }
}
