package dev.lowvar.lowering;

import dev.lowvar.graph.Graph;
import dev.lowvar.graph.Node;
import dev.lowvar.graph.Routine;
import dev.lowvar.language.Program;
import dev.lowvar.language.Section;
import dev.lowvar.language.Statement;
import dev.lowvar.language.Symbol;
import dev.lowvar.library.Value;
import dev.lowvar.target.Batch;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * Generated quantities that no one graph describes, as when a size is random. The block is run
 * afresh at each point, where everything is constant. That is slow, but covers the whole language.
 */
record Pointwise(Program program, Map<Symbol, Value> before, PrintLog log) implements Routine {
  private static final Section BLOCK = Section.GENERATED_QUANTITIES;

  /** A draw from which a routine can seed its own draws. */
  static Node seed(Graph graph) {
    return graph.random((uniform, parameters) -> uniform.getAsDouble(), 1);
  }

  /** Leaves room for a repeated loop to count upwards from it. */
  static long seed(double draw) {
    return Double.doubleToLongBits(draw) * 0x9E3779B97F4A7C15L;
  }

  /** Binds the block's variables to the outputs of a call of this routine. */
  void record(Machine machine) {
    List<Node> input = new ArrayList<>();
    before.values().stream().map(Value::node).filter(n -> !n.isConstant()).forEach(input::add);
    input.add(seed(machine.graph));
    Map<Symbol, List<Integer>> shapes = new LinkedHashMap<>();
    program
        .declarations(BLOCK)
        .forEach(d -> shapes.put(d.symbol(), Declarations.shape(machine, d)));
    int size = shapes.values().stream().mapToInt(Value::count).sum();
    Node output = machine.graph.call(this, Node.concat(input), size);
    int at = 0;
    for (Map.Entry<Symbol, List<Integer>> entry : shapes.entrySet()) {
      int count = Value.count(entry.getValue());
      Symbol symbol = entry.getKey();
      machine.bind(symbol, new Value(symbol.type(), entry.getValue(), output.slice(at, count)));
      at += count;
    }
  }

  /** A guess: interpreting a block takes some tenths of a millisecond. */
  @Override
  public double work() {
    return 1e6;
  }

  @Override
  public Worker worker(int capacity, Runnable interrupt) {
    return (input, output, points, gradient) -> {
      for (int p = 0; p < points; p++) {
        double[] results = run(Batch.column(input, p), interrupt);
        for (int i = 0; i < output.length; i++) {
          output[i][p] = results.length == 0 ? Double.NaN : results[i];
        }
      }
    };
  }

  /** Nothing if the block rejects the point. */
  private double[] run(double[] point, Runnable interrupt) {
    Machine machine = new Machine(new Session(interrupt, log));
    machine.graph.useFixedSeed(seed(point[point.length - 1]));
    Node given = Node.constant(point);
    int at = 0;
    for (Map.Entry<Symbol, Value> entry : before.entrySet()) {
      Value value = entry.getValue();
      boolean constant = value.node().isConstant();
      machine.bind(entry.getKey(), constant ? value : value.with(given.slice(at, value.size())));
      at += constant ? 0 : value.size();
    }
    try {
      Declarations.runBlock(machine, program, BLOCK);
    } catch (DeadEnd end) {
      return new double[0];
    }
    List<Node> results = new ArrayList<>();
    for (Statement.Declare declaration : program.declarations(BLOCK)) {
      results.add(machine.frame.get(declaration.symbol()).whole());
    }
    return Node.concat(results).values();
  }
}
