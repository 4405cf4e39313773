package dev.lowvar.language;

import java.util.List;
import java.util.Objects;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** One overload of a function of the {@code functions} block. */
public final class UserFunction {
  private final String name;
  private final Type result;
  private final List<Symbol> parameters;
  private final Position position;

  /** Set after every signature is known, since functions may call each other. */
  private @Nullable Statement body;

  UserFunction(String name, Type result, List<Symbol> parameters, Position position) {
    this.name = name;
    this.result = result;
    this.parameters = parameters;
    this.position = position;
  }

  public String name() {
    return name;
  }

  public Type result() {
    return result;
  }

  public List<Symbol> parameters() {
    return parameters;
  }

  public Position position() {
    return position;
  }

  public Statement body() {
    return Objects.requireNonNull(body);
  }

  void define(Statement definition) {
    body = definition;
  }

  List<Type> parameterTypes() {
    return parameters.stream().map(Symbol::type).toList();
  }

  @Override
  public String toString() {
    return result + " " + name + list(parameterTypes());
  }

  static String list(List<Type> types) {
    return types.stream().map(Type::toString).collect(Collectors.joining(", ", "(", ")"));
  }
}
