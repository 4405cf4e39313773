package dev.lowvar.service.comparison;

import dev.lowvar.run.Result;
import dev.lowvar.service.http.Refusal;
import dev.lowvar.service.job.Job;
import dev.lowvar.service.job.Jobs;
import io.swagger.v3.oas.annotations.Operation;
import io.swagger.v3.oas.annotations.Parameter;
import io.swagger.v3.oas.annotations.tags.Tag;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.springframework.security.core.annotation.AuthenticationPrincipal;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.RequestParam;
import org.springframework.web.bind.annotation.RestController;
import tools.jackson.databind.JsonNode;

@RestController
@Tag(name = "jobs")
class ComparisonController {
  private static final int MOST = 100;

  private final Jobs jobs;

  ComparisonController(Jobs jobs) {
    this.jobs = jobs;
  }

  @GetMapping("/v1/comparisons")
  @Operation(summary = "Compare models of the same observations by their evidence")
  Comparison compareJobs(
      @AuthenticationPrincipal String owner,
      @RequestParam("jobs") @Parameter(description = "Job ids, separated by commas.") String list) {
    List<String> ids = Arrays.stream(list.split(",", -1)).map(String::strip).toList();
    if (ids.size() < 2 || ids.size() > MOST || Set.copyOf(ids).size() < ids.size()) {
      throw Refusal.invalid(
          "jobs must list from 2 to " + MOST + " different ids, separated by commas.");
    }
    List<Job> found = ids.stream().map(id -> jobs.get(owner, id)).toList();
    List<Comparison.Entry> entries = found.stream().map(this::entry).toList();
    List<Result.Warning> warnings = new ArrayList<>();
    for (Comparison.Entry entry : entries) {
      if (!entry.verdict().equals("reliable")) {
        warnings.add(
            new Result.Warning(
                "not-reliable",
                "Job "
                    + entry.job()
                    + " is "
                    + entry.verdict()
                    + ", so this comparison is too. Follow its warnings first."));
      }
    }
    if (mayDifferInData(found)) {
      warnings.add(
          new Result.Warning(
              "different-data",
              "These jobs were given different data. A Bayes factor means something only if all model the same observations; check that they do."));
    }
    return Comparison.of(entries, warnings);
  }

  private Comparison.Entry entry(Job job) {
    if (job.verdict() == null) {
      throw Jobs.lacks(job, "final result");
    }
    Result result = jobs.result(job);
    if (result.logEvidence() == null) {
      throw Refusal.invalid(
          "Job "
              + job.id()
              + " has no log evidence. "
              + result.diagnostics().getOrDefault("evidenceWithheld", ""));
    }
    return new Comparison.Entry(job.id(), result.verdict(), result.logEvidence());
  }

  /** Whether they name different uploads, or give different values to an inline array. */
  private boolean mayDifferInData(List<Job> found) {
    Map<String, Integer> hashes = new HashMap<>();
    for (Job job : found) {
      for (Map.Entry<String, JsonNode> variable :
          jobs.storedRequest(job.id()).path("target").path("data").properties()) {
        int hash = variable.getValue().hashCode();
        if (variable.getValue().isArray()
            && hashes.computeIfAbsent(variable.getKey(), name -> hash) != hash) {
          return true;
        }
      }
    }
    return found.stream().map(Job::dataset).distinct().count() > 1;
  }
}
