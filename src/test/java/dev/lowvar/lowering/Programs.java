package dev.lowvar.lowering;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.junit.jupiter.api.Assertions.assertThrows;

import dev.lowvar.data.Data;
import dev.lowvar.data.Fault;
import dev.lowvar.data.Field;
import dev.lowvar.data.InvalidInput;
import dev.lowvar.data.Json;
import dev.lowvar.target.Batch;
import dev.lowvar.target.Target;
import dev.lowvar.target.Want;
import java.util.LinkedHashMap;
import java.util.Map;
import org.junit.jupiter.api.function.Executable;

/** Shorthands for compiling and evaluating models. JSON here may use single quotes. */
final class Programs {
  private Programs() {}

  static Field json(String text) {
    return Field.root(Json.parse(text.replace('\'', '"')));
  }

  static Field text(String text, String pointer) {
    return new Field(Json.MAPPER.valueToTree(text), pointer);
  }

  /** From a request with any of data, quantities and keep. */
  static Inputs inputs(String request) {
    Field root = json(request);
    return new Inputs(
        Data.read(root.get("data")), root.get("quantities"), root.get("keep"), 1, () -> {});
  }

  static Model stan(String program) {
    return stan(program, "{}");
  }

  static Model stan(String program, String data) {
    return stan(program, inputs("{'data': " + data + "}"));
  }

  static Model stan(String program, Inputs inputs) {
    return Models.program(text(program, "/target/stan"), inputs);
  }

  static Model formula(String logDensity, String parameters, String request) {
    return Models.expression(
        text(logDensity, "/target/logDensity"), json(parameters), inputs(request));
  }

  static Batch at(Target target, double... point) {
    Batch batch = target.batch(1);
    batch.setPoint(0, point);
    target.evaluator(() -> {}).evaluate(batch, Want.EVERYTHING);
    return batch;
  }

  static double density(Target target, double... point) {
    return at(target, point).logDensity[0];
  }

  static Map<String, Double> quantities(Target target, double... point) {
    Batch batch = at(target, point);
    Map<String, Double> values = new LinkedHashMap<>();
    for (int i = 0; i < batch.quantities.length; i++) {
      values.put(target.quantities().get(i).name(), batch.quantities[i][0]);
    }
    return values;
  }

  static Fault fault(Executable compilation) {
    return assertThrows(InvalidInput.class, compilation).faults().get(0);
  }

  static void assertGradient(Target target, double... point) {
    double[] gradient = at(target, point).gradientAt(0);
    double step = 1e-6;
    for (int j = 0; j < point.length; j++) {
      double[] up = point.clone();
      double[] down = point.clone();
      up[j] += step;
      down[j] -= step;
      double slope = (density(target, up) - density(target, down)) / (2 * step);
      assertThat(gradient[j])
          .as("coordinate " + j)
          .isCloseTo(slope, within(1e-5 * (1 + Math.abs(slope))));
    }
  }
}
