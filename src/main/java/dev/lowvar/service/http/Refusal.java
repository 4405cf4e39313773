package dev.lowvar.service.http;

import dev.lowvar.data.Fault;
import java.util.List;
import org.springframework.http.HttpStatus;

/** Ends a request with a problem document. */
public final class Refusal extends RuntimeException {
  private final transient Problem problem;

  public Refusal(Problem problem) {
    super(problem.detail(), null, false, false);
    this.problem = problem;
  }

  public Refusal(HttpStatus status, String detail) {
    this(Problem.of(status, detail));
  }

  /** The same for an unknown id and for another owner's. */
  public static Refusal unknown(String what) {
    return new Refusal(HttpStatus.NOT_FOUND, "There is no " + what + " with this id.");
  }

  public static Refusal conflict(String detail) {
    return new Refusal(HttpStatus.CONFLICT, detail);
  }

  public static Refusal busy(String detail) {
    return new Refusal(HttpStatus.TOO_MANY_REQUESTS, detail);
  }

  /** A fault in a query parameter or a header, which no JSON pointer can name. */
  public static Refusal invalid(String detail) {
    return new Refusal(
        Problem.of(HttpStatus.UNPROCESSABLE_CONTENT, List.of(new Fault("", detail))));
  }

  public Problem problem() {
    return problem;
  }
}
