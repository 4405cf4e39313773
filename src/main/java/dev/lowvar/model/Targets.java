package dev.lowvar.model;

import dev.lowvar.data.Data;
import dev.lowvar.data.Dataset;
import dev.lowvar.data.Field;
import dev.lowvar.data.Option;
import dev.lowvar.data.Places;
import dev.lowvar.lowering.Inputs;
import dev.lowvar.lowering.Model;
import dev.lowvar.lowering.Models;
import dev.lowvar.lowering.Presentation;
import dev.lowvar.target.Target;
import java.util.List;

/** Turns a request into the posterior it asks about. */
public final class Targets {
  private static final List<String> FORMS = List.of("model", "logDensity", "stan");
  private static final List<String> MEMBERS =
      List.of("model", "options", "logDensity", "parameters", "stan", "data", "dataset");

  private Targets() {}

  /**
   * Reads the request's {@code target}, {@code quantities} and {@code keep}, and no other member.
   *
   * @param seed for random numbers in {@code transformed data}
   * @param interrupt called every few milliseconds; it throws to end the work
   * @throws dev.lowvar.data.InvalidInput for any fault of syntax, type or data
   */
  public static Target compile(Field request, Datasets datasets, long seed, Runnable interrupt) {
    return model(request, datasets, seed, interrupt);
  }

  static Model model(Field request, Datasets datasets, long seed, Runnable interrupt) {
    Field target = request.get("target");
    String form = form(target);
    Inputs inputs =
        new Inputs(
            data(target, datasets),
            request.get("quantities"),
            request.get("keep"),
            seed,
            interrupt);
    return switch (form) {
      case "model" -> builtIn(target, inputs);
      case "stan" -> Models.program(target.get("stan"), inputs);
      default -> Models.expression(target.get("logDensity"), target.get("parameters"), inputs);
    };
  }

  private static String form(Field target) {
    if (!target.isPresent()) {
      throw target.expected("an object with 'model', 'logDensity' or 'stan'");
    }
    target.only(MEMBERS);
    List<String> given = FORMS.stream().filter(form -> target.get(form).isPresent()).toList();
    if (given.size() != 1) {
      throw target.invalid(
          "'target' takes exactly one of 'model' (a built-in), 'logDensity' (an expression) and"
              + " 'stan' (a program), but has "
              + (given.isEmpty() ? "none." : "'" + String.join("' and '", given) + "'."));
    }
    requireCompanion(target, "options", "model");
    requireCompanion(target, "parameters", "logDensity");
    return given.get(0);
  }

  private static void requireCompanion(Field target, String member, String form) {
    // Generated clients send an empty object where their user gave nothing.
    if (!target.get(member).members().isEmpty() && !target.get(form).isPresent()) {
      throw target.get(member).invalid("'%s' goes only with '%s'.".formatted(member, form));
    }
  }

  private static Data data(Field target, Datasets datasets) {
    Field id = target.get("dataset");
    return Data.read(
        target.get("data"), id.isPresent() ? dataset(id, datasets) : null, id.pointer());
  }

  private static Dataset dataset(Field id, Datasets datasets) {
    return datasets
        .find(id.text())
        .orElseThrow(
            () ->
                id.invalid(
                    "There is no dataset %s. Upload the file to /v1/datasets, and give the 'id' of the reply."
                        .formatted(Places.quote(id.text()))));
  }

  private static Model builtIn(Field target, Inputs inputs) {
    BuiltIn model = BuiltIns.named(target.get("model"));
    Field options = target.get("options").only(model.options().stream().map(Option::name).toList());
    Prepared prepared = model.prepare(options, inputs.data());
    List<String> variables =
        model.quantities().stream()
            .map(output -> output.name().replaceFirst("\\[.*", ""))
            .distinct()
            .toList();
    return Models.builtIn(
        prepared.program(),
        new Presentation(
            variables, prepared.labels(), prepared.notes(), prepared.evidenceObstacle()),
        inputs.withData(prepared.data()));
  }
}
