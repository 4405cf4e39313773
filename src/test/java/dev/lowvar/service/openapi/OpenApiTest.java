package dev.lowvar.service.openapi;

import static java.net.http.HttpRequest.BodyPublishers.noBody;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.lowvar.testing.Api;
import dev.lowvar.testing.Service;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.junit.jupiter.api.Test;
import tools.jackson.databind.JsonNode;

class OpenApiTest {
  private static final Path FILE = Path.of("openapi", "openapi.yaml");
  private static final String REGENERATE = "UPDATE_OPENAPI=1 mvn test -Dtest=OpenApiTest";

  private final Api api = Service.shared().api();
  private final JsonNode description = api.get("/v3/api-docs").expect(200).json();

  @Test
  void theCommittedFileIsWhatTheServiceDescribes() throws IOException {
    String served = api.get("/v3/api-docs.yaml").expect(200).text();
    if (System.getenv("UPDATE_OPENAPI") != null) {
      Files.writeString(FILE, served);
    }
    assertThat(Files.readString(FILE))
        .withFailMessage("%s has drifted from the code. Run: %s", FILE, REGENERATE)
        .isEqualTo(served);
  }

  @Test
  void everyReferenceResolves() {
    List<String> references = description.findValuesAsString("$ref");
    assertThat(references)
        .isNotEmpty()
        .allSatisfy(
            reference ->
                assertThat(description.at(reference.substring(1)).isObject())
                    .as(reference)
                    .isTrue());
  }

  @Test
  void everyExampleRunsAndItsReplyFitsItsSchema() {
    String id = "";
    for (JsonNode request : examples("/v1/jobs", "application/json")) {
      fits(request, "JobRequest");
      JsonNode job = api.run(request);
      fits(job, "Job");
      id = job.get("id").asString();
    }
    for (JsonNode request : examples("/v1/jobs/{id}/extend", "application/json")) {
      JsonNode queued = api.post("/v1/jobs/" + id + "/extend", request).expect(202).json();
      fits(queued, "Job");
      assertThat(api.end(queued.get("id").asString()).get("status").asString())
          .isEqualTo("succeeded");
    }
    for (JsonNode request : examples("/v1/targets/evaluate", "application/json")) {
      fits(request, "EvaluateRequest");
      fits(api.post("/v1/targets/evaluate", request).expect(200).json(), "Evaluation");
    }
    for (String type : List.of("text/csv", "application/json")) {
      for (JsonNode file : examples("/v1/datasets", type)) {
        String text = file.isString() ? file.asString() : file.toString();
        fits(api.post("/v1/datasets", type, text.getBytes(UTF_8)).expect(201).json(), "Dataset");
      }
    }
    fits(api.get("/v1/jobs/" + id + "/draws?format=json").json(), "DrawTable");
    fits(api.get("/v1/jobs").json(), "JobPage");
    fits(api.get("/v1/info").json(), "Info");
    fits(api.post("/v1/jobs", "{}").json(), "Problem");
  }

  @Test
  void theCataloguesAndTheirExamplesFitTheirSchemas() {
    fits(api.get("/v1/models").json(), "ModelList");
    fits(api.get("/v1/samplers").json(), "SamplerList");
  }

  @Test
  void swaggerUiIsServed() {
    String page = api.send("GET", "/swagger-ui.html", noBody()).expect(302).header("Location");
    assertThat(api.get(page).expect(200).text()).contains("swagger-ui");
  }

  private List<JsonNode> examples(String path, String type) {
    List<JsonNode> values =
        description
            .get("paths")
            .get(path)
            .at("/post/requestBody/content")
            .get(type)
            .get("examples")
            .valueStream()
            .map(example -> example.get("value"))
            .toList();
    assertThat(values).isNotEmpty();
    return values;
  }

  private void fits(JsonNode value, String schema) {
    fits(value, description.at("/components/schemas/" + schema), schema);
  }

  /** Stricter than JSON Schema: a member that the schema does not list is drift too. */
  private void fits(JsonNode value, JsonNode schema, String path) {
    if (schema.has("$ref")) {
      fits(value, description.at(schema.get("$ref").asString().substring(1)), path);
    } else if (schema.has("anyOf")
        && schema.at("/anyOf/1/type").asString("").equals("null")
        && !value.isNull()) {
      fits(value, schema.at("/anyOf/0"), path);
    } else if (schema.has("type")) {
      String type = value.getNodeType().name().toLowerCase(Locale.ROOT);
      assertThat(schema.get("type").toString())
          .as(path)
          .containsAnyOf(type, value.isIntegralNumber() ? "integer" : type);
      if (schema.has("enum")) {
        assertThat(schema.get("enum").values()).as(path).contains(value);
      }
      if (value.isArray()) {
        value.forEach(element -> fits(element, schema.path("items"), path + "[]"));
      }
      schema
          .path("required")
          .forEach(name -> assertThat(value.has(name.asString())).as(path + "." + name).isTrue());
      for (Map.Entry<String, JsonNode> member : value.properties()) {
        JsonNode own =
            schema.has("properties")
                ? schema.get("properties").get(member.getKey())
                : schema.path("additionalProperties");
        assertThat(own).as(path + "." + member.getKey()).isNotNull();
        fits(member.getValue(), own, path + "." + member.getKey());
      }
    }
  }
}
