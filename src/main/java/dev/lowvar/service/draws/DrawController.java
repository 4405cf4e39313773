package dev.lowvar.service.draws;

import dev.lowvar.service.http.Refusal;
import dev.lowvar.service.job.Job;
import dev.lowvar.service.job.Jobs;
import io.swagger.v3.oas.annotations.Operation;
import io.swagger.v3.oas.annotations.Parameter;
import io.swagger.v3.oas.annotations.media.Content;
import io.swagger.v3.oas.annotations.media.Schema;
import io.swagger.v3.oas.annotations.responses.ApiResponse;
import io.swagger.v3.oas.annotations.tags.Tag;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.io.OutputStream;
import org.jspecify.annotations.Nullable;
import org.springframework.http.HttpHeaders;
import org.springframework.security.core.annotation.AuthenticationPrincipal;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.RequestParam;
import org.springframework.web.bind.annotation.RestController;

@RestController
@Tag(name = "jobs")
class DrawController {
  private final Jobs jobs;
  private final DrawStore store;

  DrawController(Jobs jobs, DrawStore store) {
    this.jobs = jobs;
    this.store = store;
  }

  @GetMapping("/v1/jobs/{id}/draws")
  @Operation(summary = "Stream the equal-weight draws of a job that has ended")
  @ApiResponse(
      responseCode = "200",
      description = "OK",
      content = {
        @Content(mediaType = "text/csv", schema = @Schema(type = "string", format = "binary")),
        @Content(
            mediaType = "application/json",
            schema = @Schema(ref = "#/components/schemas/DrawTable")),
        @Content(
            mediaType = "application/zip",
            schema = @Schema(type = "string", format = "binary"))
      })
  void getDraws(
      @AuthenticationPrincipal String owner,
      @PathVariable String id,
      @RequestParam(defaultValue = "csv")
          @Schema(
              allowableValues = {"csv", "json", "stan-csv"},
              defaultValue = "csv")
          String format,
      @RequestParam(required = false)
          @Parameter(description = "Variables or elements, as in `beta,m[1,2]`.")
          @Nullable String variables,
      HttpServletResponse response)
      throws IOException {
    Job job = jobs.get(owner, id);
    DrawReader draws = store.open(job).orElseThrow(() -> Jobs.lacks(job, "draws"));
    int[] columns = Selection.of(draws.names(), variables);
    switch (format) {
      case "csv" ->
          Tables.csv(draws, columns, download(response, "text/csv;charset=UTF-8", id + ".csv"));
      case "json" ->
          Tables.json(draws, columns, download(response, "application/json", id + ".json"));
      case "stan-csv" ->
          StanCsv.write(job, draws, columns, download(response, "application/zip", id + ".zip"));
      default -> throw Refusal.invalid("format must be csv, json or stan-csv.");
    }
  }

  private static OutputStream download(HttpServletResponse response, String type, String name)
      throws IOException {
    response.setContentType(type);
    response.setHeader(
        HttpHeaders.CONTENT_DISPOSITION, "attachment; filename=\"draws-" + name + "\"");
    return response.getOutputStream();
  }
}
