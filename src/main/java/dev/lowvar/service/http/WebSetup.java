package dev.lowvar.service.http;

import java.io.IOException;
import java.io.Writer;
import org.apache.catalina.connector.Request;
import org.apache.catalina.connector.Response;
import org.apache.catalina.core.StandardHost;
import org.apache.catalina.valves.ErrorReportValve;
import org.springframework.boot.tomcat.servlet.TomcatServletWebServerFactory;
import org.springframework.boot.web.server.WebServerFactoryCustomizer;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import org.springframework.http.HttpStatus;
import org.springframework.validation.Validator;
import org.springframework.web.servlet.config.annotation.WebMvcConfigurer;
import tools.jackson.databind.json.JsonMapper;

@Configuration(proxyBeanMethods = false)
class WebSetup implements WebMvcConfigurer {
  /** No route binds a body, so Bean Validation would only slow start-up. */
  @Override
  public Validator getValidator() {
    return Validator.forType(Void.class, (target, errors) -> {});
  }

  @Bean
  JsonMapper jsonMapper() {
    return Replies.JSON;
  }

  @Bean
  WebServerFactoryCustomizer<TomcatServletWebServerFactory> problemsFromTomcat() {
    return factory ->
        factory.addContextCustomizers(
            context -> {
              StandardHost host = (StandardHost) context.getParent();
              host.setErrorReportValveClass(ProblemValve.class.getName());
              host.getPipeline().addValve(new ProblemValve());
            });
  }

  /** Words the refusals that come before any route is chosen, such as that of a malformed URL. */
  private static final class ProblemValve extends ErrorReportValve {
    @Override
    protected void report(Request request, Response response, Throwable thrown) {
      HttpStatus status = HttpStatus.resolve(response.getStatus());
      if (status == null
          || !status.isError()
          || response.getContentWritten() > 0
          || !response.setErrorReported()) {
        return;
      }
      String detail =
          status == HttpStatus.BAD_REQUEST
              ? "The URL or a header is malformed or too long."
              : status.getReasonPhrase() + ".";
      try {
        response.setContentType(Problem.MEDIA_TYPE);
        Writer writer = response.getReporter();
        if (writer != null) {
          writer.write(Replies.JSON.writeValueAsString(Problem.of(status, detail)));
          response.finishResponse();
        }
      } catch (IOException e) {
        container.getLogger().debug("The client left before its refusal was sent.", e);
      }
    }
  }
}
