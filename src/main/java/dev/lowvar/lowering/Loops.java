package dev.lowvar.lowering;

import dev.lowvar.graph.Node;
import dev.lowvar.language.Expression;
import dev.lowvar.language.Position;
import dev.lowvar.language.Statement;
import dev.lowvar.language.Symbol;
import dev.lowvar.language.Type;
import dev.lowvar.library.Value;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Chooses how a loop runs. Independent iterations are {@link MappedLoop mapped}; dependent ones are
 * unrolled; and when parameters decide how many there are, the body is {@link RepeatedLoop
 * repeated} while sampling.
 */
final class Loops {
  /** How many times the needed work a ragged loop may do, to keep all its iterations in step. */
  private static final int MOST_PADDING = 8;

  /** A loop that cannot be repeated is unrolled this far, in case the data bound it. */
  private static final int MOST_SPECULATIVE = 500;

  private final Machine machine;
  private long next;
  private @Nullable Unknown whyNotRepeated;

  /** For one run of one loop. */
  Loops(Machine machine) {
    this.machine = machine;
  }

  void count(Statement.For loop) {
    Node from = machine.settle(machine.expressions.scalar(loop.from()));
    Node to = machine.settle(machine.expressions.scalar(loop.to()));
    MappedLoop mapped = machine.mapped;
    if (from.isConstant() && to.isConstant()) {
      fixed(loop, (long) from.value(), (long) to.value());
    } else if (mapped != null && MappedLoop.isData(from) && MappedLoop.isData(to)) {
      ragged(loop, mapped, from, to);
    } else {
      repeat(asWhile(loop, from, to));
    }
    machine.clear(machine.frame.breaking);
  }

  private void fixed(Statement.For loop, long first, long last) {
    Accesses accesses = machine.session.accesses(loop);
    if (machine.mapped != null) {
      machine.mapped.beforeInnerLoop(last - first + 1, accesses.mappable);
    }
    next = first;
    machine.sequence(
        () -> {
          // A second attempt follows one iteration, which shows whether an inner loop can be
          // mapped.
          boolean worthMapping =
              accesses.mappable && next <= first + 1 && last - next + 1 >= Mapping.FEWEST;
          if (next > last
              || (worthMapping
                  && machine.mapped == null
                  && machine.mayMap
                  && new Mapping(machine, loop).attempt(next, last))) {
            return false;
          }
          iterate(loop, Node.constant((double) next++));
          return next <= last;
        });
  }

  /** Bounds that differ between the mapped iterations: all run as long as the longest. */
  private void ragged(Statement.For loop, MappedLoop mapped, Node from, Node to) {
    double[] starts = mapped.table(from);
    double[] lengths = mapped.table(to.minus(from).plus(1).max(Node.ZERO));
    double longest = Arrays.stream(lengths).max().orElseThrow();
    double least = Double.POSITIVE_INFINITY;
    double most = Double.NEGATIVE_INFINITY;
    for (int i = 0; i < starts.length; i++) {
      if (lengths[i] > 0) {
        least = Math.min(least, starts[i]);
        most = Math.max(most, starts[i] + lengths[i] - 1);
      }
    }
    if (longest * lengths.length > MOST_PADDING * Arrays.stream(lengths).sum() + 10_000) {
      throw new Unknown(loop.position(), "The length of this loop", to.minus(from));
    }
    // A counter that is the same for all iterations keeps their indexes constant.
    boolean aligned = most - least < 2 * longest;
    Node start = aligned ? Node.constant(least) : from;
    long count = (long) (aligned ? Math.max(0, most - least + 1) : longest);
    mapped.beforeInnerLoop(count, machine.session.accesses(loop).mappable);
    machine.sequence(
        () -> {
          Node counter = start.plus((double) next);
          if (next++ >= count) {
            return false;
          }
          machine.branches.choose(
              from.lessOrEqual(counter).and(counter.lessOrEqual(to)),
              () -> iterate(loop, counter),
              () -> {});
          return true;
        });
  }

  void iterate(Statement.For loop, Node counter) {
    machine.bind(loop.counter(), new Value(Type.INT, List.of(), counter));
    machine.statements.execute(loop.body());
    machine.clear(machine.frame.continuing);
  }

  private Statement.While asWhile(Statement.For loop, Node from, Node to) {
    Position at = loop.position();
    Symbol last = new Symbol("the loop's end", Type.INT, loop.counter().section());
    machine.bind(last, Value.of(Type.INT, to));
    machine.bind(loop.counter(), Value.of(Type.INT, from.minus(1)));
    Expression counter = new Expression.Read(loop.counter(), at);
    Statement advance =
        new Statement.Assign(counter, new Expression.Literal(1, Type.INT, at), true, at);
    return new Statement.While(
        new Expression.Call("<", List.of(counter, new Expression.Read(last, at)), Type.INT, at),
        new Statement.Block(List.of(advance, loop.body()), at),
        at);
  }

  void repeat(Statement.While loop) {
    int outer = machine.branches.depth();
    machine.sequence(
        () -> {
          Node condition = machine.settle(machine.expressions.scalar(loop.condition()));
          if (condition.isConstant() && condition.value() == 0) {
            return false;
          }
          boolean known = condition.isConstant() && machine.branches.depth() == outer;
          if (!known && handOver(loop, condition)) {
            return false;
          }
          machine.session.step(Session.TURN_COST, loop.position());
          machine.goOnWhere(condition);
          machine.statements.execute(loop.body());
          machine.clear(machine.frame.continuing);
          return true;
        });
    machine.clear(machine.frame.breaking);
  }

  /** Leaves the remaining iterations to sampling time, if the body allows it. */
  private boolean handOver(Statement.While loop, Node condition) {
    if (whyNotRepeated == null) {
      try {
        new RepeatedLoop(machine, loop).record(condition);
        return true;
      } catch (Unknown e) {
        whyNotRepeated = e;
      }
    }
    if (machine.mapped != null || ++next > MOST_SPECULATIVE) {
      throw whyNotRepeated;
    }
    return false;
  }
}
