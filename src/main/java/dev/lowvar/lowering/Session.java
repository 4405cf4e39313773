package dev.lowvar.lowering;

import dev.lowvar.language.Position;
import dev.lowvar.language.Statement;
import java.util.IdentityHashMap;

/** One run of a program, by all the machines that take part in it: its limits and its log. */
final class Session {
  /** Statements and expressions run, with a step for each few elements they touch. */
  static final long MAX_STEPS = 50_000_000;

  /** Of one turn of a {@code while} loop, so that an endless one is refused within seconds. */
  static final int TURN_COST = 256;

  static final int MAX_CALL_DEPTH = 200;

  /** Operations left for sampling time; a mapped loop's body counts once. */
  static final long MAX_OPERATIONS = Math.min(2_000_000, Runtime.getRuntime().maxMemory() / 1500);

  /** In one variable. */
  static final long MAX_ELEMENTS = Math.min(50_000_000, Runtime.getRuntime().maxMemory() / 64);

  private static final int ELEMENTS_PER_STEP = 32;
  private static final int ELEMENTS_PER_OPERATION = 256;
  private static final int STEPS_BETWEEN_INTERRUPTS = 10_000;

  final Runnable interrupt;
  final PrintLog log;

  private final IdentityHashMap<Statement, Accesses> accesses = new IdentityHashMap<>();
  private long steps;
  private long nextInterrupt;
  private long operations;
  private long weight;
  private long clock;
  private int callDepth;

  Session(Runnable interrupt, PrintLog log) {
    this.interrupt = interrupt;
    this.log = log;
  }

  /** A later time than any before, by which stores, branches and loops tell who is older. */
  long now() {
    return ++clock;
  }

  Accesses accesses(Statement.For loop) {
    return accesses.computeIfAbsent(loop, Accesses::new);
  }

  void step(long elements, Position position) {
    steps += 1 + elements / ELEMENTS_PER_STEP;
    if (steps < nextInterrupt) {
      return;
    }
    interrupt.run();
    if (steps > MAX_STEPS) {
      throw position.fault(
          "Preparing the program took more than %d steps. Is there a loop that never ends?"
              .formatted(MAX_STEPS));
    }
    nextInterrupt = steps + STEPS_BETWEEN_INTERRUPTS;
  }

  long operations() {
    return operations;
  }

  /** Counts a result that is not constant; a long one weighs as much as several. */
  void operation(long elements, Position position) {
    operations++;
    weight += 1 + elements / ELEMENTS_PER_OPERATION;
    if (weight > MAX_OPERATIONS) {
      throw position.fault(
          ("The program needs more than %d separate operations on parameters. Vectorise this loop,"
                  + " or make its iterations independent of each other.")
              .formatted(MAX_OPERATIONS));
    }
  }

  /** Returns the depth of the new call. */
  int enterCall() {
    return ++callDepth;
  }

  void leaveCall() {
    callDepth--;
  }
}
