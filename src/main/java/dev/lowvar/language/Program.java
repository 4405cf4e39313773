package dev.lowvar.language;

import java.util.List;
import java.util.Map;

/** A type-checked program. */
public record Program(List<UserFunction> functions, Map<Section, List<Statement>> sections) {
  /**
   * Parses and checks a program.
   *
   * @throws dev.lowvar.data.InvalidInput at the first fault
   */
  public static Program read(Source source, Signatures signatures) {
    return new ProgramChecker(source, signatures).check(Syntax.program(source));
  }

  public List<Statement> statements(Section section) {
    return sections.getOrDefault(section, List.of());
  }

  /** The variables that a block declares outside any braces. */
  public List<Statement.Declare> declarations(Section section) {
    return statements(section).stream()
        .filter(Statement.Declare.class::isInstance)
        .map(Statement.Declare.class::cast)
        .toList();
  }
}
