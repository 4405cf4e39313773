package dev.lowvar.service.job;

import com.fasterxml.jackson.annotation.JsonPropertyDescription;
import com.fasterxml.jackson.annotation.JsonRawValue;
import dev.lowvar.run.Progress;
import dev.lowvar.run.Result;
import dev.lowvar.service.http.Problem;
import io.swagger.v3.oas.annotations.media.Schema;
import java.time.Instant;
import org.jspecify.annotations.Nullable;

/** A job as the API gives it. Progress, error and result are JSON text, passed on as stored. */
public record Job(
    String id,
    Status status,
    @JsonPropertyDescription("The built-in's name, or logDensity, or stan.") String model,
    @JsonPropertyDescription("As given, or else chosen; it reproduces the job.") long seed,
    @JsonPropertyDescription("The job that this one extends.") @Nullable String parent,
    @Nullable String dataset,
    Instant createdAt,
    @Nullable Instant startedAt,
    @Nullable Instant finishedAt,
    @JsonRawValue @Schema(implementation = Progress.class) String progress,
    @JsonPropertyDescription("The result's verdict, once the job has ended.")
        @Nullable String verdict,
    @JsonRawValue @Schema(implementation = Problem.class) @Nullable String error,
    @JsonRawValue @Schema(implementation = Result.class) @Nullable String result) {

  Job withResult(@Nullable String json) {
    return new Job(
        id,
        status,
        model,
        seed,
        parent,
        dataset,
        createdAt,
        startedAt,
        finishedAt,
        progress,
        verdict,
        error,
        json);
  }
}
