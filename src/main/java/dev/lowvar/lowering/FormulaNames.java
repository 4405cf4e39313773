package dev.lowvar.lowering;

import dev.lowvar.data.Data;
import dev.lowvar.data.Field;
import dev.lowvar.data.Variable;
import dev.lowvar.graph.Node;
import dev.lowvar.language.Expression;
import dev.lowvar.language.Formula;
import dev.lowvar.language.Section;
import dev.lowvar.language.Source;
import dev.lowvar.language.Symbol;
import dev.lowvar.language.Type;
import dev.lowvar.language.UserFunction;
import dev.lowvar.library.Library;
import dev.lowvar.library.Value;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;

/** What a formula may name: the declared variables, and any of the data, typed by its shape. */
final class FormulaNames implements Formula.Names {
  /** The data that formulas have used without a declaration. */
  final Map<Symbol, Value> undeclared = new LinkedHashMap<>();

  private final Map<String, Symbol> symbols = new LinkedHashMap<>();
  private final Data data;
  private final List<UserFunction> functions;

  FormulaNames(Data data, List<UserFunction> functions) {
    this.data = data;
    this.functions = functions;
  }

  void add(Symbol symbol) {
    symbols.put(symbol.name(), symbol);
  }

  Expression read(Field formula, Section section) {
    return Formula.read(
        new Source(formula.text(), formula.pointer()), section, this, functions, Library.STANDARD);
  }

  @Override
  public Optional<Symbol> find(String name) {
    return Optional.ofNullable(symbols.get(name)).or(() -> data.find(name).map(this::adopt));
  }

  private Symbol adopt(Variable variable) {
    int rank = variable.shape().length;
    Type type =
        rank == 0 ? Type.REAL : rank == 1 ? Type.VECTOR : new Type(Type.Base.MATRIX, rank - 2);
    Symbol symbol = new Symbol(variable.name(), type, Section.DATA);
    undeclared.put(symbol, Value.of(type, Node.constant(variable.values()), variable.shape()));
    add(symbol);
    return symbol;
  }

  @Override
  public Collection<String> all() {
    return Stream.concat(symbols.keySet().stream(), data.names().stream()).toList();
  }
}
