package dev.lowvar.language;

import dev.lowvar.data.Spelling;
import dev.lowvar.language.grammar.StanParser;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.antlr.v4.runtime.Token;

/** Checks a program's blocks and functions. */
final class ProgramChecker {
  private final Scope scope;
  private final Signatures signatures;
  private final List<UserFunction> functions = new ArrayList<>();

  ProgramChecker(Source source, Signatures signatures) {
    this.scope = new Scope(source, null);
    this.signatures = signatures;
  }

  Program check(StanParser.ProgramContext program) {
    Map<Section, List<Statement>> sections = new EnumMap<>(Section.class);
    for (StanParser.BlockContext block : program.block()) {
      Section section = section(block);
      if (!sections.isEmpty() && section.compareTo(scope.section()) <= 0) {
        throw scope
            .at(block)
            .fault(
                "Each block comes at most once, in the order "
                    + String.join(", ", sectionNames())
                    + ".");
      }
      scope.enter(section);
      sections.put(section, statements(section, block.statement()));
    }
    return new Program(List.copyOf(functions), sections);
  }

  private Section section(StanParser.BlockContext block) {
    String name = String.join(" ", block.words.stream().map(Token::getText).toList());
    if (!sectionNames().contains(name)) {
      throw scope
          .at(block)
          .fault("There is no block '" + name + "'." + Spelling.suggestion(name, sectionNames()));
    }
    return Section.valueOf(name.toUpperCase(Locale.ROOT).replace(' ', '_'));
  }

  private static List<String> sectionNames() {
    return Arrays.stream(Section.values()).map(Section::toString).toList();
  }

  private List<Statement> statements(Section section, List<StanParser.StatementContext> contexts) {
    if (section == Section.FUNCTIONS) {
      defineFunctions(contexts);
      return List.of();
    }
    if (section == Section.MODEL) {
      return scope.nested(() -> checker().sequence(contexts, true));
    }
    List<Statement> statements = checker().sequence(contexts, false);
    for (Statement statement : statements) {
      if (statement instanceof Statement.Declare declaration) {
        declaration.sizes().forEach(ProgramChecker::checkFixed);
      } else if (section == Section.DATA || section == Section.PARAMETERS) {
        throw statement
            .position()
            .fault(
                "The %s block only declares variables. Compute them in transformed %s."
                    .formatted(section, section));
      }
    }
    return statements;
  }

  private static void checkFixed(Expression size) {
    if (size.symbols().anyMatch(s -> s.section() == Section.GENERATED_QUANTITIES)) {
      throw size.position()
          .fault("A block's sizes come from data. Compute this in transformed data.");
    }
  }

  private StatementChecker checker() {
    return new StatementChecker(scope, new Calls(scope, signatures, functions));
  }

  /** All signatures first, so that functions can call each other in any order. */
  private void defineFunctions(List<StanParser.StatementContext> contexts) {
    Map<String, UserFunction> bySignature = new LinkedHashMap<>();
    Map<UserFunction, StanParser.StatementContext> bodies = new LinkedHashMap<>();
    for (StanParser.StatementContext context : contexts) {
      if (!(context instanceof StanParser.DeclarationContext definition)
          || definition.signature() == null) {
        throw scope.at(context).fault("The functions block holds only functions.");
      }
      UserFunction function = signature(definition);
      String key = function.name() + UserFunction.list(function.parameterTypes());
      if (bodies.containsKey(bySignature.get(key))) {
        throw function.position().fault(key + " is already defined.");
      }
      bySignature.put(key, function);
      if (!(definition.statement() instanceof StanParser.EmptyContext)) {
        bodies.put(function, definition.statement());
      }
    }
    functions.addAll(bySignature.values());
    StatementChecker checker = checker();
    for (UserFunction function : functions) {
      StanParser.StatementContext body = bodies.get(function);
      if (body == null) {
        throw function
            .position()
            .fault(function.name() + " has no body; external functions are not supported.");
      }
      scope.enter(function);
      function.define(
          scope.nested(
              () -> {
                function.parameters().forEach(p -> scope.addReadOnly(p, function.position()));
                return checker.nested(body);
              }));
      if (!function.result().equals(Type.VOID) && !alwaysLeaves(function.body())) {
        throw function.position().fault(function.name() + " can end without a 'return'.");
      }
    }
  }

  private UserFunction signature(StanParser.DeclarationContext definition) {
    List<Symbol> parameters = new ArrayList<>();
    for (StanParser.ParameterContext parameter : definition.signature().parameter()) {
      Type type = DeclarationChecker.unsized(parameter.type(), scope);
      if (type.equals(Type.VOID)
          || (parameter.qualifier != null && !parameter.qualifier.getText().equals("data"))) {
        throw scope.at(parameter).fault("An argument is a type and a name, perhaps after 'data'.");
      }
      parameters.add(new Symbol(Scope.name(parameter.name), type, Section.FUNCTIONS));
    }
    Token name = definition.NAME(0).getSymbol();
    Type result = DeclarationChecker.unsized(definition.type(), scope);
    if (name.getText().matches(".*_lp[dm]f")
        && (parameters.isEmpty() || !result.equals(Type.REAL))) {
      throw scope.at(name).fault("A density takes its variate first, and returns real.");
    }
    return new UserFunction(Scope.name(name), result, parameters, scope.at(name));
  }

  private static boolean alwaysLeaves(Statement statement) {
    if (statement instanceof Statement.If choice) {
      return alwaysLeaves(choice.ifTrue()) && alwaysLeaves(choice.ifFalse());
    }
    if (statement instanceof Statement.Message message) {
      return message.effect() != Statement.Effect.PRINT;
    }
    if (statement instanceof Statement.While || statement instanceof Statement.For) {
      // Whether a loop gets there is checked as it runs.
      return statement.parts().stream().anyMatch(Statement.Return.class::isInstance);
    }
    return statement instanceof Statement.Return
        || statement.children().stream().anyMatch(ProgramChecker::alwaysLeaves);
  }
}
