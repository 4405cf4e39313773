package dev.lowvar.language;

/** A variable. Two of the same name, in different scopes, are different symbols. */
public final class Symbol {
  private final String name;
  private final Type type;
  private final Section section;

  public Symbol(String name, Type type, Section section) {
    this.name = name;
    this.type = type;
    this.section = section;
  }

  public String name() {
    return name;
  }

  public Type type() {
    return type;
  }

  /** The block that declares it. */
  public Section section() {
    return section;
  }
}
