package dev.lowvar.service.catalogue;

import com.fasterxml.jackson.annotation.JsonPropertyDescription;
import dev.lowvar.data.Json;
import dev.lowvar.numeric.Kernels;
import dev.lowvar.run.Limits;
import dev.lowvar.service.Settings;
import dev.lowvar.service.http.Intake;
import io.swagger.v3.oas.annotations.Operation;
import io.swagger.v3.oas.annotations.tags.Tag;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.factory.annotation.Value;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.RestController;

@RestController
@Tag(name = "catalogues")
class InfoController {
  private final Info info;

  InfoController(
      Settings settings,
      Intake intake,
      @Value("${spring.application.version:development}") String version) {
    Settings.Bounds bounds = settings.limits();
    info =
        new Info(
            version,
            Kernels.best().lanes(),
            settings.threads(),
            new StatedLimits(
                bounds.body().toBytes(),
                Json.DEEPEST_NESTING,
                Limits.DIMENSION,
                Limits.QUANTITIES,
                Limits.REPLICATES,
                Limits.DRAWS,
                bounds.upload().toBytes(),
                intake.mostCells(),
                bounds.jobMemory().toBytes(),
                bounds.runTime().toSeconds(),
                bounds.compileTime().toSeconds(),
                settings.queueCapacity(),
                bounds.storage().toBytes(),
                bounds.requestsPerSecond(),
                settings.retention().isZero() ? null : settings.retention().toSeconds()));
  }

  record Info(
      String version,
      @JsonPropertyDescription("1 without the vector module.") int vectorLanes,
      int threads,
      StatedLimits limits) {}

  record StatedLimits(
      long bodyBytes,
      int nesting,
      int dimension,
      int quantities,
      int replicates,
      int draws,
      long uploadBytes,
      long datasetCells,
      long jobMemoryBytes,
      long seconds,
      long compileSeconds,
      int queueCapacity,
      long storageBytes,
      int requestsPerSecond,
      @JsonPropertyDescription("Null when jobs are kept until deleted.")
          @Nullable Long retentionSeconds) {}

  @GetMapping("/v1/info")
  @Operation(summary = "Get the version, the processor's use and the limits")
  Info getInfo() {
    return info;
  }
}
