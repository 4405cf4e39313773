package dev.lowvar.service.report;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.lowvar.run.Result;
import dev.lowvar.service.draws.DrawStore;
import dev.lowvar.service.job.Job;
import dev.lowvar.service.job.Jobs;
import io.swagger.v3.oas.annotations.Operation;
import io.swagger.v3.oas.annotations.media.Content;
import io.swagger.v3.oas.annotations.media.Schema;
import io.swagger.v3.oas.annotations.responses.ApiResponse;
import io.swagger.v3.oas.annotations.tags.Tag;
import java.io.IOException;
import org.springframework.http.MediaType;
import org.springframework.http.ResponseEntity;
import org.springframework.security.core.annotation.AuthenticationPrincipal;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.RestController;

@RestController
@Tag(name = "jobs")
class ReportController {
  private final Jobs jobs;
  private final DrawStore draws;
  private final Template template;

  ReportController(Jobs jobs, DrawStore draws) throws IOException {
    this.jobs = jobs;
    this.draws = draws;
    template = new Template();
  }

  @GetMapping("/v1/jobs/{id}/report")
  @Operation(
      summary = "Get a self-contained HTML report",
      description = "While the job runs it shows the latest partial result, without the draws.")
  @ApiResponse(
      responseCode = "200",
      description = "OK",
      content =
          @Content(
              mediaType = MediaType.TEXT_HTML_VALUE,
              schema = @Schema(type = "string", format = "binary")))
  ResponseEntity<byte[]> getReport(@AuthenticationPrincipal String owner, @PathVariable String id)
      throws IOException {
    Job job = jobs.get(owner, id);
    Result result = jobs.result(job);
    Report report = Report.of(job, result, jobs.request(job), draws.open(job).orElse(null));
    return ResponseEntity.ok()
        .contentType(new MediaType(MediaType.TEXT_HTML, UTF_8))
        .header("Content-Security-Policy", template.policy() + "; frame-ancestors 'none'")
        .body(template.fill(report).getBytes(UTF_8));
  }
}
