package dev.lowvar.service.job;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.lowvar.service.http.Refusal;
import dev.lowvar.service.http.Replies;
import io.swagger.v3.oas.annotations.Operation;
import io.swagger.v3.oas.annotations.media.Content;
import io.swagger.v3.oas.annotations.media.Schema;
import io.swagger.v3.oas.annotations.responses.ApiResponse;
import io.swagger.v3.oas.annotations.tags.Tag;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.io.OutputStream;
import java.time.Duration;
import org.jspecify.annotations.Nullable;
import org.springframework.dao.DataAccessException;
import org.springframework.http.MediaType;
import org.springframework.security.core.annotation.AuthenticationPrincipal;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.RestController;

@RestController
@Tag(name = "jobs")
class EventController {
  /** After this a client reconnects, as a browser does by itself. */
  private static final Duration LONGEST = Duration.ofHours(1);

  /** Keeps proxies from closing a quiet stream, and finds clients that have left. */
  private static final Duration KEEP_ALIVE = Duration.ofSeconds(5);

  private final Jobs jobs;
  private final Waiting waiting;

  EventController(Jobs jobs, Waiting waiting) {
    this.jobs = jobs;
    this.waiting = waiting;
  }

  @GetMapping("/v1/jobs/{id}/events")
  @Operation(
      summary = "Follow a job by server-sent events",
      description =
          "Each event's data is the job: `progress` whenever it has changed, then one `done`, with the result.")
  @ApiResponse(
      responseCode = "200",
      description = "OK",
      content =
          @Content(
              mediaType = MediaType.TEXT_EVENT_STREAM_VALUE,
              schema = @Schema(type = "string")))
  void getEvents(
      @AuthenticationPrincipal String owner, @PathVariable String id, HttpServletResponse response)
      throws IOException {
    response.setContentType(MediaType.TEXT_EVENT_STREAM_VALUE);
    response.setHeader("X-Accel-Buffering", "no");
    Events events = new Events(response.getOutputStream());
    try {
      Job job =
          waiting
              .watch(owner, id, LONGEST, events)
              .orElseThrow(() -> Refusal.busy("Too many event streams are open. Poll instead."));
      events.see(job);
      if (job.status().hasEnded()) {
        events.send("done", jobs.whole(job));
      }
    } catch (Refusal | DataAccessException e) {
      // In mid-stream, just end: the client asks again and gets the problem then.
      if (!response.isCommitted()) {
        throw e;
      }
    }
  }

  private static final class Events implements Waiting.Observer<IOException> {
    private final OutputStream out;
    private @Nullable Job last;
    private long wroteAt;

    Events(OutputStream out) {
      this.out = out;
    }

    @Override
    public void see(Job job) throws IOException {
      if (!job.equals(last)) {
        last = job;
        send("progress", job);
      } else if (System.nanoTime() - wroteAt > KEEP_ALIVE.toNanos()) {
        write(":\n\n");
      }
    }

    void send(String event, Job job) throws IOException {
      write("event: " + event + "\ndata: " + Replies.JSON.writeValueAsString(job) + "\n\n");
    }

    private void write(String text) throws IOException {
      out.write(text.getBytes(UTF_8));
      out.flush();
      wroteAt = System.nanoTime();
    }
  }
}
