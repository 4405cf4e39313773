package dev.lowvar.model;

import dev.lowvar.data.Field;
import dev.lowvar.data.Json;
import dev.lowvar.data.file.Uploads;
import dev.lowvar.target.Batch;
import dev.lowvar.target.Target;
import dev.lowvar.target.Want;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;

/** Builds and examines targets, from JSON written with single quotes. */
final class Requests {
  private Requests() {}

  static Field request(String json) {
    return Field.root(Json.parse(json.replace('\'', '"')));
  }

  static Target compile(String json) {
    return Targets.compile(request(json), Datasets.NONE, 1, () -> {});
  }

  static Target regression(String family, String csv, String options) {
    String json = "{'target': {'model': '%s-regression', 'dataset': 'd', 'options': {%s}}}";
    return Targets.compile(
        request(json.formatted(family, options)),
        id -> Optional.of(Uploads.read(csv)),
        1,
        () -> {});
  }

  static double logDensity(Target target, double... point) {
    return at(target, point).logDensity[0];
  }

  static Map<String, Double> quantities(Target target, double... point) {
    Batch batch = at(target, point);
    Map<String, Double> values = new LinkedHashMap<>();
    target.quantities().forEach(q -> values.put(q.name(), batch.quantities[values.size()][0]));
    return values;
  }

  static Batch at(Target target, double... point) {
    Batch batch = target.batch(1);
    batch.setPoint(0, point);
    target.evaluator(() -> {}).evaluate(batch, Want.EVERYTHING);
    return batch;
  }
}
