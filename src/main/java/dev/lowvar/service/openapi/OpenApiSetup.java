package dev.lowvar.service.openapi;

import dev.lowvar.data.file.ReadOptions;
import dev.lowvar.service.http.Page;
import io.swagger.v3.core.util.Yaml31;
import io.swagger.v3.oas.models.OpenAPI;
import io.swagger.v3.oas.models.Operation;
import io.swagger.v3.oas.models.media.StringSchema;
import io.swagger.v3.oas.models.parameters.Parameter;
import io.swagger.v3.oas.models.parameters.QueryParameter;
import io.swagger.v3.oas.models.parameters.RequestBody;
import io.swagger.v3.oas.models.responses.ApiResponse;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.springdoc.core.customizers.OpenApiCustomizer;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import org.springframework.core.io.ClassPathResource;

/** Completes what springdoc reads off the controllers, which take their bodies unbound. */
@Configuration(proxyBeanMethods = false)
class OpenApiSetup {
  private static final Map<String, String> PARAMETERS =
      Map.of(
          "Prefer", "`wait=N` holds the reply until the job ends, for up to N seconds, at most 60.",
          "Idempotency-Key",
              "The same key with the same request gives the same job, for as long as that is kept.",
          "cursor", "The `next` of the page before.",
          "limit", "From 1 to " + Page.LONGEST + ".");

  @Bean
  RecordSchemas recordSchemas() {
    return new RecordSchemas();
  }

  /** Runs when the description is first asked for, so it costs start-up nothing. */
  @Bean
  OpenApiCustomizer completion() {
    return api -> {
      OpenAPI base = base();
      api.info(base.getInfo())
          .servers(base.getServers())
          .security(base.getSecurity())
          .tags(base.getTags());
      api.getComponents()
          .securitySchemes(base.getComponents().getSecuritySchemes())
          .responses(base.getComponents().getResponses());
      base.getComponents().getSchemas().forEach(api.getComponents()::addSchemas);
      OptionSchemas.addTo(api.getComponents());
      api.getPaths().values().stream()
          .flatMap(path -> path.readOperations().stream())
          .forEach(operation -> complete(operation, base.getComponents().getRequestBodies()));
    };
  }

  private static void complete(Operation operation, Map<String, RequestBody> bodies) {
    operation.setRequestBody(bodies.get(operation.getOperationId()));
    operation.getResponses().addApiResponse("default", new ApiResponse().$ref("Problem"));
    for (Parameter parameter :
        Objects.requireNonNullElse(operation.getParameters(), List.<Parameter>of())) {
      parameter.setDescription(
          PARAMETERS.getOrDefault(parameter.getName(), parameter.getDescription()));
      Set<?> types = parameter.getSchema().getTypes();
      if (types != null && types.contains("null")) {
        parameter.getSchema().setTypes(Set.of("string"));
      }
    }
    if (operation.getOperationId().equals("uploadDataset")) {
      ReadOptions.OPTIONS.forEach(
          option ->
              operation.addParametersItem(
                  new QueryParameter()
                      .name(option.name())
                      .description(option.description())
                      .schema(new StringSchema())));
    }
  }

  private static OpenAPI base() {
    try (InputStream in = new ClassPathResource("base.yaml", OpenApiSetup.class).getInputStream()) {
      return Yaml31.mapper().readValue(in, OpenAPI.class);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
