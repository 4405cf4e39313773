package dev.lowvar.service.job;

import dev.lowvar.data.Field;
import dev.lowvar.data.InvalidInput;
import dev.lowvar.data.Json;
import dev.lowvar.run.Plan;
import dev.lowvar.run.Progress;
import dev.lowvar.service.Settings;
import dev.lowvar.service.dataset.DatasetStore;
import dev.lowvar.service.http.Ids;
import dev.lowvar.service.http.Intake;
import dev.lowvar.service.http.Refusal;
import dev.lowvar.service.http.Replies;
import dev.lowvar.service.storage.Chunks;
import dev.lowvar.service.storage.Database;
import dev.lowvar.service.storage.Kind;
import dev.lowvar.service.storage.Quotas;
import dev.lowvar.service.target.TargetGate;
import java.time.Instant;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.ThreadLocalRandom;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.springframework.stereotype.Component;
import tools.jackson.databind.JsonNode;

/** Checks a request, and stores and queues its job in one transaction. */
@Component
final class Submissions {
  private static final Pattern KEY = Pattern.compile("\\p{Print}{1,255}");
  private static final String NOT_STARTED =
      Replies.JSON.writeValueAsString(new Progress("queued", 0, 0, null));

  private final Database database;
  private final Chunks chunks;
  private final Quotas quotas;
  private final Tasks tasks;
  private final Jobs jobs;
  private final DatasetStore datasets;
  private final TargetGate gate;
  private final Handover handover;
  private final Settings settings;

  Submissions(
      Database database,
      Chunks chunks,
      Quotas quotas,
      Tasks tasks,
      Jobs jobs,
      DatasetStore datasets,
      TargetGate gate,
      Handover handover,
      Settings settings) {
    this.database = database;
    this.chunks = chunks;
    this.quotas = quotas;
    this.tasks = tasks;
    this.jobs = jobs;
    this.datasets = datasets;
    this.gate = gate;
    this.handover = handover;
    this.settings = settings;
  }

  /**
   * What is asked for: {@code key} is the Idempotency-Key, and {@code parent} is to be extended.
   */
  record Order(String owner, @Nullable String key, Intake.Body request, @Nullable Job parent) {
    @Nullable String parentId() {
      return parent == null ? null : parent.id();
    }
  }

  /** The parent's request with the body's stop rule. */
  Order extension(String owner, @Nullable String key, String parentId, JsonNode body) {
    Job parent = jobs.get(owner, parentId);
    Field stop = Field.root(body).only(List.of("stop")).get("stop");
    if (!stop.isPresent()) {
      throw stop.invalid("Say how far to go on, as in {\"stop\": {\"precision\": 0.001}}.");
    }
    if (parent.verdict() == null) {
      throw Jobs.lacks(parent, "final result to go on from");
    }
    JsonNode request = jobs.storedRequest(parentId).set("stop", stop.json());
    return new Order(
        owner, key, new Intake.Body(request, Json.MAPPER.writeValueAsBytes(request)), parent);
  }

  Job submit(Order order, Intake.Allowance allowance) {
    Optional<Job> earlier = earlier(order);
    if (earlier.isPresent()) {
      return earlier.get();
    }
    // Small enough for every client's integers, R's included.
    long seed =
        order.parent() == null
            ? ThreadLocalRandom.current().nextInt(Integer.MAX_VALUE)
            : order.parent().seed();
    Plan plan =
        gate.run(
            order.owner(),
            allowance,
            (own, interrupt) -> Plan.of(order.request().json(), seed, own, interrupt));
    long memory = checkedMemory(plan);
    Job job = queued(order, plan);
    handover.offer(job.id(), plan);
    boolean stored = false;
    try {
      stored = database.transaction(() -> store(order, job, memory));
    } finally {
      if (!stored) {
        handover.take(job.id());
      }
    }
    if (!stored) {
      return earlier(order)
          .orElseThrow(
              () -> Refusal.conflict("The job with this Idempotency-Key was just deleted."));
    }
    handover.wake();
    return job;
  }

  private Optional<Job> earlier(Order order) {
    if (order.key() == null) {
      return Optional.empty();
    }
    if (!KEY.matcher(order.key()).matches()) {
      throw Refusal.invalid("Idempotency-Key must be 1 to 255 printable ASCII characters.");
    }
    Optional<Job> job = jobs.findByKey(order.owner(), order.key());
    if (job.isPresent()
        && !(Objects.equals(job.get().parent(), order.parentId())
            && jobs.storedRequest(job.get().id()).equals(order.request().json()))) {
      throw Refusal.invalid(
          "This Idempotency-Key was used for a different request, job " + job.get().id() + ".");
    }
    return job;
  }

  private long checkedMemory(Plan plan) {
    long longest = settings.limits().runTime().toSeconds();
    if (plan.seconds() > longest) {
      throw new InvalidInput(
          "/stop/seconds",
          "This service lets a job run for at most "
              + longest
              + " s; set stop.seconds to that or less.");
    }
    long memory = plan.estimatedBytes(settings.threads());
    long most = settings.limits().jobMemory().toBytes();
    if (memory > most) {
      throw new InvalidInput(
          "",
          "This job would need about "
              + Replies.size(memory)
              + " of memory, and the limit is "
              + Replies.size(most)
              + ". Ask for fewer draws or replicates, or name fewer variables in 'keep'.");
    }
    return memory;
  }

  private static Job queued(Order order, Plan plan) {
    JsonNode target = order.request().json().path("target");
    String model =
        target.hasNonNull("model")
            ? target.get("model").asString()
            : target.hasNonNull("stan") ? "stan" : "logDensity";
    String dataset = target.hasNonNull("dataset") ? target.get("dataset").asString() : null;
    Instant now = Instant.ofEpochMilli(System.currentTimeMillis());
    return new Job(
        Ids.next(),
        Status.QUEUED,
        model,
        plan.seed(),
        order.parentId(),
        dataset,
        now,
        null,
        null,
        NOT_STARTED,
        null,
        null,
        null);
  }

  /** False if a request with the same key got there first. */
  private boolean store(Order order, Job job, long memory) {
    if (job.dataset() != null && !datasets.use(job.dataset())) {
      throw new InvalidInput("/target/dataset", "The dataset was just deleted.");
    }
    byte[] text = order.request().text();
    long now = job.createdAt().toEpochMilli();
    if (!database.update(
        """
        insert into jobs (id, owner, status, model, seed, parent, dataset, idempotency_key,
          memory_bytes, stored_bytes, created_at, progress)
        values (?, ?, 'queued', ?, ?, ?, ?, ?, ?, ?, ?, ?) on conflict do nothing""",
        job.id(),
        order.owner(),
        job.model(),
        job.seed(),
        job.parent(),
        job.dataset(),
        order.key(),
        memory,
        text.length,
        now,
        job.progress())) {
      return false;
    }
    chunks.add(job.id(), Kind.REQUEST, text);
    Job parent = order.parent();
    if (parent != null
        && !chunks.copy(parent.id(), Kind.CHECKPOINT, job.id(), Kind.ORIGIN)
        && parent.parent() == null
        && Jobs.isFixedBySeed(jobs.result(parent))) {
      chunks.copy(parent.id(), Kind.REQUEST, job.id(), Kind.ORIGIN_REQUEST);
    }
    tasks.add(job.id(), now);
    // This locks the owner, so the count is exact even across replicas.
    quotas.admit(order.owner(), text.length);
    if (database.number(
            "select count(*) from jobs where status = 'queued' and owner = ?", order.owner())
        > settings.queueCapacity()) {
      throw Refusal.busy(
          "Your queue is full, with "
              + settings.queueCapacity()
              + " jobs waiting. Try again shortly.");
    }
    return true;
  }
}
