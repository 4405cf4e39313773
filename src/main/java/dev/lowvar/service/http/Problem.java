package dev.lowvar.service.http;

import com.fasterxml.jackson.annotation.JsonInclude;
import com.fasterxml.jackson.annotation.JsonPropertyDescription;
import dev.lowvar.data.Fault;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.springframework.http.HttpHeaders;
import org.springframework.http.HttpStatus;
import org.springframework.http.MediaType;

/** An RFC 9457 problem document. */
public record Problem(String type, String title, int status, String detail, List<Cause> errors) {
  public static final String MEDIA_TYPE = MediaType.APPLICATION_PROBLEM_JSON_VALUE;

  /** One thing to change. */
  @JsonInclude(JsonInclude.Include.NON_NULL)
  public record Cause(
      @JsonPropertyDescription("JSON pointer into the request; empty for the whole of it.")
          String pointer,
      String message,
      @JsonPropertyDescription("In the program, expression or file, from 1.")
          @Nullable Integer line,
      @Nullable Integer column) {}

  public static Problem of(HttpStatus status, String detail) {
    return new Problem("about:blank", status.getReasonPhrase(), status.value(), detail, List.of());
  }

  public static Problem of(HttpStatus status, List<Fault> faults) {
    List<Cause> causes =
        faults.stream()
            .map(f -> new Cause(f.pointer(), f.message(), f.line(), f.column()))
            .toList();
    return new Problem(
        "about:blank", status.getReasonPhrase(), status.value(), faults.get(0).message(), causes);
  }

  /** Sends this as the whole reply, whatever the client said it accepts. */
  public void send(HttpServletResponse response) throws IOException {
    byte[] body = Replies.JSON.writeValueAsBytes(this);
    response.setStatus(status);
    if (status == HttpStatus.TOO_MANY_REQUESTS.value()
        || status == HttpStatus.SERVICE_UNAVAILABLE.value()) {
      response.setHeader(HttpHeaders.RETRY_AFTER, "1");
    }
    response.setContentType(MEDIA_TYPE);
    response.setContentLength(body.length);
    response.getOutputStream().write(body);
  }
}
