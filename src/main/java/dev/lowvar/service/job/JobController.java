package dev.lowvar.service.job;

import com.fasterxml.jackson.annotation.JsonPropertyDescription;
import dev.lowvar.run.Result;
import dev.lowvar.service.http.Intake;
import dev.lowvar.service.http.Page;
import io.swagger.v3.oas.annotations.Operation;
import io.swagger.v3.oas.annotations.media.Content;
import io.swagger.v3.oas.annotations.media.Schema;
import io.swagger.v3.oas.annotations.responses.ApiResponse;
import io.swagger.v3.oas.annotations.tags.Tag;
import jakarta.servlet.http.HttpServletRequest;
import java.io.IOException;
import java.net.URI;
import java.time.Duration;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.springframework.dao.DataAccessException;
import org.springframework.http.HttpStatus;
import org.springframework.http.MediaType;
import org.springframework.http.ResponseEntity;
import org.springframework.security.core.annotation.AuthenticationPrincipal;
import org.springframework.web.bind.annotation.DeleteMapping;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RequestHeader;
import org.springframework.web.bind.annotation.RequestMapping;
import org.springframework.web.bind.annotation.RequestParam;
import org.springframework.web.bind.annotation.ResponseStatus;
import org.springframework.web.bind.annotation.RestController;
import tools.jackson.databind.JsonNode;

@RestController
@RequestMapping("/v1/jobs")
@Tag(name = "jobs")
class JobController {
  private static final String PREFER = "Prefer";
  private static final String KEY = "Idempotency-Key";

  /** Long enough that the reply to a cancel nearly always shows the job cancelled. */
  private static final Duration CANCEL_PATIENCE = Duration.ofSeconds(2);

  private final Jobs jobs;
  private final Submissions submissions;
  private final Removals removals;
  private final Waiting waiting;
  private final Intake intake;

  JobController(
      Jobs jobs, Submissions submissions, Removals removals, Waiting waiting, Intake intake) {
    this.jobs = jobs;
    this.submissions = submissions;
    this.removals = removals;
    this.waiting = waiting;
    this.intake = intake;
  }

  record JobPage(
      @JsonPropertyDescription("Without their results.") List<Job> jobs,
      @JsonPropertyDescription("The cursor of the next page, if there is one.")
          @Nullable String next) {}

  @PostMapping
  @Operation(summary = "Submit a job")
  @ApiResponse(responseCode = "201", description = "The job ended within the preferred wait.")
  @ApiResponse(responseCode = "202", description = "The job is accepted.")
  ResponseEntity<Job> submitJob(
      @AuthenticationPrincipal String owner,
      @RequestHeader(name = PREFER, required = false) @Nullable String prefer,
      @RequestHeader(name = KEY, required = false) @Nullable String key,
      HttpServletRequest request)
      throws IOException {
    Job job;
    try (Intake.Allowance allowance = intake.open()) {
      job =
          submissions.submit(
              new Submissions.Order(owner, key, allowance.json(request), null), allowance);
    }
    return accepted(owner, job, prefer);
  }

  @PostMapping("/{id}/extend")
  @Operation(summary = "Go on from an ended job, as a new job, without warming up again")
  @ApiResponse(responseCode = "201", description = "The new job ended within the preferred wait.")
  @ApiResponse(responseCode = "202", description = "The new job is accepted.")
  ResponseEntity<Job> extendJob(
      @AuthenticationPrincipal String owner,
      @PathVariable String id,
      @RequestHeader(name = PREFER, required = false) @Nullable String prefer,
      @RequestHeader(name = KEY, required = false) @Nullable String key,
      HttpServletRequest request)
      throws IOException {
    Job job;
    try (Intake.Allowance allowance = intake.open()) {
      job =
          submissions.submit(
              submissions.extension(owner, key, id, allowance.json(request).json()), allowance);
    }
    return accepted(owner, job, prefer);
  }

  @GetMapping("/{id}")
  @Operation(summary = "Poll a job; it holds the result once it has ended")
  Job getJob(
      @AuthenticationPrincipal String owner,
      @PathVariable String id,
      @RequestHeader(name = PREFER, required = false) @Nullable String prefer) {
    return jobs.whole(waiting.forEnd(owner, id, Waiting.preferred(prefer)));
  }

  @GetMapping
  @Operation(summary = "List jobs, newest first")
  JobPage listJobs(
      @AuthenticationPrincipal String owner,
      @RequestParam(required = false) @Schema(implementation = Status.class)
          @Nullable String status,
      @RequestParam(defaultValue = "50") int limit,
      @RequestParam(required = false) @Nullable String cursor) {
    Page page = Page.of(limit, cursor);
    List<Job> found =
        jobs.list(owner, status == null || status.isEmpty() ? null : Status.of(status), page);
    return new JobPage(page.shown(found), page.next(found, Job::id));
  }

  @GetMapping("/{id}/result")
  @Operation(summary = "Get the result; while the job runs, the latest partial one")
  @ApiResponse(
      responseCode = "200",
      description = "OK",
      content = @Content(schema = @Schema(implementation = Result.class)))
  ResponseEntity<byte[]> getResult(@AuthenticationPrincipal String owner, @PathVariable String id) {
    return ResponseEntity.ok()
        .contentType(MediaType.APPLICATION_JSON)
        .body(jobs.resultJson(jobs.get(owner, id)));
  }

  @GetMapping("/{id}/request")
  @Operation(summary = "Get the request, with its seed filled in")
  @ApiResponse(
      responseCode = "200",
      description = "OK",
      content = @Content(schema = @Schema(ref = "#/components/schemas/JobRequest")))
  JsonNode getRequest(@AuthenticationPrincipal String owner, @PathVariable String id) {
    return jobs.request(jobs.get(owner, id));
  }

  @PostMapping("/{id}/cancel")
  @Operation(summary = "Stop a job and keep what it has computed; repeatable")
  Job cancelJob(@AuthenticationPrincipal String owner, @PathVariable String id) {
    removals.cancel(jobs.get(owner, id).id());
    return jobs.whole(waiting.forEnd(owner, id, CANCEL_PATIENCE));
  }

  @DeleteMapping("/{id}")
  @ResponseStatus(HttpStatus.NO_CONTENT)
  @Operation(summary = "Stop a job and remove all that it stored")
  void deleteJob(@AuthenticationPrincipal String owner, @PathVariable String id) {
    removals.delete(owner, jobs.get(owner, id).id());
  }

  private ResponseEntity<Job> accepted(String owner, Job job, @Nullable String prefer) {
    Duration patience = Waiting.preferred(prefer);
    Job latest = job;
    try {
      latest = jobs.whole(patience.isZero() ? job : waiting.forEnd(owner, job.id(), patience));
    } catch (DataAccessException e) {
      // The job is stored: a 503 would make the client submit it again.
    }
    return ResponseEntity.status(
            !patience.isZero() && latest.status().hasEnded()
                ? HttpStatus.CREATED
                : HttpStatus.ACCEPTED)
        .location(URI.create("/v1/jobs/" + job.id()))
        .body(latest);
  }
}
