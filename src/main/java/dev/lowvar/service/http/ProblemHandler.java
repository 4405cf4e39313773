package dev.lowvar.service.http;

import dev.lowvar.data.InvalidInput;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.Objects;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.springframework.beans.TypeMismatchException;
import org.springframework.core.NestedExceptionUtils;
import org.springframework.dao.DataAccessException;
import org.springframework.http.HttpStatus;
import org.springframework.transaction.TransactionException;
import org.springframework.web.ErrorResponse;
import org.springframework.web.bind.annotation.ExceptionHandler;
import org.springframework.web.bind.annotation.RestControllerAdvice;
import org.springframework.web.servlet.NoHandlerFoundException;
import org.springframework.web.servlet.resource.NoResourceFoundException;
import org.springframework.web.util.DisconnectedClientHelper;

/** Turns whatever a route throws into a problem document. */
@RestControllerAdvice
class ProblemHandler {
  private static final Logger LOG = LoggerFactory.getLogger(ProblemHandler.class);

  @ExceptionHandler
  void handle(Exception thrown, HttpServletResponse response) throws Exception {
    if (response.isCommitted()) {
      if (DisconnectedClientHelper.isClientDisconnectedException(thrown)) {
        return;
      }
      // The server then breaks the connection, so that half a download cannot pass for a whole.
      throw thrown;
    }
    response.reset();
    if (thrown instanceof ErrorResponse error) {
      error
          .getHeaders()
          .forEach((name, values) -> response.setHeader(name, String.join(", ", values)));
    }
    describe(thrown).send(response);
  }

  private static Problem describe(Exception thrown) {
    Throwable cause = NestedExceptionUtils.getMostSpecificCause(thrown);
    if (cause instanceof Refusal refusal) {
      return refusal.problem();
    }
    if (thrown instanceof InvalidInput invalid) {
      return Problem.of(HttpStatus.UNPROCESSABLE_CONTENT, invalid.faults());
    }
    if (thrown instanceof TypeMismatchException mismatch) {
      return Refusal.invalid(mismatch.getPropertyName() + " must be a whole number.").problem();
    }
    if (thrown instanceof NoResourceFoundException || thrown instanceof NoHandlerFoundException) {
      return Problem.of(
          HttpStatus.NOT_FOUND, "There is no such route; /swagger-ui.html lists them.");
    }
    if (thrown instanceof ErrorResponse error) {
      HttpStatus status = HttpStatus.valueOf(error.getStatusCode().value());
      return Problem.of(
          status,
          Objects.requireNonNullElse(error.getBody().getDetail(), status.getReasonPhrase()));
    }
    if (thrown instanceof DataAccessException || thrown instanceof TransactionException) {
      LOG.warn("The database failed: {}", cause.toString());
      return Problem.of(
          HttpStatus.SERVICE_UNAVAILABLE,
          "The database is out of reach or full. Try again shortly.");
    }
    if (thrown instanceof IOException
        || thrown instanceof UncheckedIOException
        || thrown instanceof org.apache.tomcat.util.http.InvalidParameterException) {
      return Problem.of(HttpStatus.BAD_REQUEST, "The request is cut short or wrongly encoded.");
    }
    if (cause instanceof OutOfMemoryError) {
      LOG.warn("A request ran out of memory.");
      return Problem.of(
          HttpStatus.CONTENT_TOO_LARGE, "This needs more memory than the service has free.");
    }
    LOG.error("A request failed.", thrown);
    return Problem.of(
        HttpStatus.INTERNAL_SERVER_ERROR, "The service is at fault; its log has the details.");
  }
}
