package dev.lowvar.language;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A type-checked expression, with its names resolved. */
public sealed interface Expression {
  Type type();

  Position position();

  /** The expressions directly inside this one. */
  List<Expression> operands();

  /** This expression and all those inside it, outer ones first. */
  default List<Expression> parts() {
    List<Expression> parts = new ArrayList<>(List.of(this));
    for (int i = 0; i < parts.size(); i++) {
      parts.addAll(parts.get(i).operands());
    }
    return parts;
  }

  /** The variables that this reads, with repeats. */
  default Stream<Symbol> symbols() {
    return parts().stream().filter(Read.class::isInstance).map(part -> ((Read) part).symbol());
  }

  record Literal(double value, Type type, Position position) implements Expression {
    @Override
    public List<Expression> operands() {
      return List.of();
    }
  }

  record Read(Symbol symbol, Position position) implements Expression {
    @Override
    public Type type() {
      return symbol.type();
    }

    @Override
    public List<Expression> operands() {
      return List.of();
    }
  }

  /** The log density so far: {@code target()}. */
  record CurrentTarget(Position position) implements Expression {
    @Override
    public Type type() {
      return Type.REAL;
    }

    @Override
    public List<Expression> operands() {
      return List.of();
    }
  }

  /** A built-in function or operator, named as in {@link Signatures}. */
  record Call(String name, List<Expression> operands, Type type, Position position)
      implements Expression {}

  record UserCall(UserFunction function, List<Expression> operands, Position position)
      implements Expression {
    @Override
    public Type type() {
      return function.result();
    }
  }

  /** A built-in, such as an ODE solver, that calls one of the user's functions. */
  record HigherOrder(
      String name, UserFunction function, List<Expression> operands, Type type, Position position)
      implements Expression {}

  /** {@code ? :}, and also {@code &&} and {@code ||}. */
  record Conditional(Expression condition, Expression ifTrue, Expression ifFalse, Position position)
      implements Expression {
    @Override
    public Type type() {
      return ifTrue.type();
    }

    @Override
    public List<Expression> operands() {
      return List.of(condition, ifTrue, ifFalse);
    }
  }

  record Indexed(Expression base, List<Index> indexes, Type type, Position position)
      implements Expression {
    @Override
    public List<Expression> operands() {
      return Stream.concat(Stream.of(base), indexes.stream().flatMap(Index::operands)).toList();
    }
  }

  /** {@code {a, b}} or {@code [a, b]}: elements of one shape, along a new first dimension. */
  record Stack(List<Expression> operands, Type type, Position position) implements Expression {}

  /** The same numbers and sizes under another type; as integers, they must be whole. */
  record Cast(Expression operand, Type type) implements Expression {
    @Override
    public Position position() {
      return operand.position();
    }

    @Override
    public List<Expression> operands() {
      return List.of(operand);
    }
  }

  /** What selects along one dimension. */
  sealed interface Index {
    Stream<Expression> operands();
  }

  /** An integer, which removes its dimension, or an array of them, which keeps it. */
  record At(Expression value) implements Index {
    @Override
    public Stream<Expression> operands() {
      return Stream.of(value);
    }
  }

  /** From one index to another, both included; an absent one is the dimension's own end. */
  record Range(@Nullable Expression from, @Nullable Expression to) implements Index {
    @Override
    public Stream<Expression> operands() {
      return Stream.concat(Stream.ofNullable(from), Stream.ofNullable(to));
    }
  }
}
