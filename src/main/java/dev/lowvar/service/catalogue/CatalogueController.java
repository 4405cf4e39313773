package dev.lowvar.service.catalogue;

import com.fasterxml.jackson.annotation.JsonPropertyDescription;
import dev.lowvar.data.Option;
import dev.lowvar.model.BuiltIn;
import dev.lowvar.model.BuiltIns;
import dev.lowvar.run.Methods;
import io.swagger.v3.oas.annotations.Operation;
import io.swagger.v3.oas.annotations.media.Schema;
import io.swagger.v3.oas.annotations.tags.Tag;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.RestController;

@RestController
@Tag(name = "catalogues")
class CatalogueController {
  record ModelList(List<ModelEntry> models) {}

  record SamplerList(List<SamplerEntry> samplers) {}

  record ModelEntry(
      String name,
      String description,
      List<OptionEntry> options,
      List<BuiltIn.Output> quantities,
      @Schema(ref = "#/components/schemas/JobRequest") Object example) {}

  record SamplerEntry(
      String name,
      String description,
      List<OptionEntry> options,
      @JsonPropertyDescription("The first that covers a quantity is its headline.")
          List<String> estimators,
      @JsonPropertyDescription("The estimators that run only when asked for.") List<String> costly,
      @Schema(ref = "#/components/schemas/JobRequest") Object example) {}

  record OptionEntry(
      String name,
      String description,
      @JsonPropertyDescription("The JSON Schema of its value.") Map<String, Object> schema,
      @com.fasterxml.jackson.annotation.JsonProperty("default") @Nullable Object fallback) {}

  @GetMapping("/v1/models")
  @Operation(summary = "List the built-in models, each with a request that runs as it is")
  ModelList listModels() {
    return new ModelList(
        BuiltIns.all().stream()
            .map(
                model ->
                    new ModelEntry(
                        model.name(),
                        model.description(),
                        entries(model.options()),
                        model.quantities(),
                        model.example()))
            .toList());
  }

  @GetMapping("/v1/samplers")
  @Operation(summary = "List the sampling methods, each with a request that runs as it is")
  SamplerList listSamplers() {
    return new SamplerList(
        Methods.all().stream()
            .map(
                method ->
                    new SamplerEntry(
                        method.name(),
                        method.description(),
                        entries(method.options()),
                        method.estimators(),
                        method.costly(),
                        Methods.example(method)))
            .toList());
  }

  private static List<OptionEntry> entries(List<Option<?>> options) {
    return options.stream()
        .map(
            option ->
                new OptionEntry(
                    option.name(), option.description(), option.schema(), option.fallback()))
        .toList();
  }
}
