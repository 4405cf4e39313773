package dev.lowvar.language;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A type-checked statement. Shorthands such as {@code ~} and {@code *=} are spelt out. */
public sealed interface Statement {
  Position position();

  /** The expressions of this statement itself. */
  default List<Expression> expressions() {
    return List.of();
  }

  /** The statements directly inside this one. */
  default List<Statement> children() {
    return List.of();
  }

  /** This statement and all those inside it, outer ones first. */
  default List<Statement> parts() {
    List<Statement> parts = new ArrayList<>(List.of(this));
    for (int i = 0; i < parts.size(); i++) {
      parts.addAll(parts.get(i).children());
    }
    return parts;
  }

  /**
   * A new variable, with no value yet.
   *
   * @param kind the type's keyword, such as {@code real} or {@code simplex}
   * @param sizes one for each dimension, those of the array first
   * @param bounds by {@code lower}, {@code upper}, {@code offset} and {@code multiplier}
   */
  record Declare(
      Symbol symbol,
      String kind,
      List<Expression> sizes,
      Map<String, Expression> bounds,
      Position position)
      implements Statement {
    @Override
    public List<Expression> expressions() {
      return Stream.concat(sizes.stream(), bounds.values().stream()).toList();
    }
  }

  /** A new variable that takes its sizes from its value. */
  record Let(Symbol symbol, Expression value, Position position) implements Statement {
    @Override
    public List<Expression> expressions() {
      return List.of(value);
    }
  }

  /**
   * An assignment.
   *
   * @param place a variable, perhaps indexed
   * @param adds whether the value, of the place's own type, is added to what is there
   */
  record Assign(Expression place, Expression value, boolean adds, Position position)
      implements Statement {
    public Symbol symbol() {
      Expression root = place instanceof Expression.Indexed indexed ? indexed.base() : place;
      return ((Expression.Read) root).symbol();
    }

    @Override
    public List<Expression> expressions() {
      return List.of(place, value);
    }
  }

  /** {@code target +=} or {@code jacobian +=}. */
  record Increment(Expression value, boolean jacobian, Position position) implements Statement {
    @Override
    public List<Expression> expressions() {
      return List.of(value);
    }
  }

  /** What {@code T[lower, upper]} adds after a built-in density. */
  record Truncate(
      Expression.Call density,
      @Nullable Expression lower,
      @Nullable Expression upper,
      Position position)
      implements Statement {
    @Override
    public List<Expression> expressions() {
      return Stream.of(density, lower, upper).filter(Objects::nonNull).toList();
    }
  }

  /** A call of a {@code void} function. */
  record Perform(Expression call, Position position) implements Statement {
    @Override
    public List<Expression> expressions() {
      return List.of(call);
    }
  }

  /**
   * {@code print}, {@code reject} or {@code fatal_error}.
   *
   * @param texts what stands before each value, and after the last
   */
  record Message(Effect effect, List<String> texts, List<Expression> expressions, Position position)
      implements Statement {}

  /** What a message does; each is named as its statement. */
  enum Effect {
    PRINT,
    REJECT,
    FATAL_ERROR
  }

  record Block(List<Statement> children, Position position) implements Statement {}

  record If(Expression condition, Statement ifTrue, Statement ifFalse, Position position)
      implements Statement {
    @Override
    public List<Expression> expressions() {
      return List.of(condition);
    }

    @Override
    public List<Statement> children() {
      return List.of(ifTrue, ifFalse);
    }
  }

  record For(Symbol counter, Expression from, Expression to, Statement body, Position position)
      implements Statement {
    @Override
    public List<Expression> expressions() {
      return List.of(from, to);
    }

    @Override
    public List<Statement> children() {
      return List.of(body);
    }
  }

  record While(Expression condition, Statement body, Position position) implements Statement {
    @Override
    public List<Expression> expressions() {
      return List.of(condition);
    }

    @Override
    public List<Statement> children() {
      return List.of(body);
    }
  }

  record Break(Position position) implements Statement {}

  record Continue(Position position) implements Statement {}

  record Return(@Nullable Expression value, Position position) implements Statement {
    @Override
    public List<Expression> expressions() {
      return value == null ? List.of() : List.of(value);
    }
  }
}
