package dev.lowvar.service.http;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.lowvar.run.Progress;
import dev.lowvar.testing.Api;
import dev.lowvar.testing.Reply;
import dev.lowvar.testing.Requests;
import dev.lowvar.testing.Service;
import java.net.http.HttpRequest.BodyPublishers;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import tools.jackson.databind.JsonNode;

class BadInputTest {
  private final Api api = Service.shared().api();

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      value = {
        "``|400",
        "{|400",
        "{} {}|400",
        "{\"seed\": 1, \"seed\": 2}|400",
        "target=1|400",
        "null|422",
        "[]|422",
        "3|422",
        "{}|422",
        "{\"target\": []}|422",
        "{\"target\": {\"dataset\": \"\\u0000\", \"model\": \"gaussian\"}}|422"
      })
  void aBadBodyIsAProblemAndStoresNothing(String body, int status) {
    JsonNode before = api.get("/v1/jobs?limit=1").json().at("/jobs/0/id");
    api.post("/v1/jobs", body).problem(status);
    api.post("/v1/targets/evaluate", body).problem(status);
    assertThat(api.get("/v1/jobs?limit=1").json().at("/jobs/0/id")).isEqualTo(before);
  }

  @Test
  void bytesThatAreNoTextAreUnreadable() {
    Random random = new Random(1);
    for (int i = 0; i < 20; i++) {
      byte[] noise = new byte[64];
      random.nextBytes(noise);
      Arrays.fill(noise, 0, i % 4, (byte) 0);
      api.post("/v1/jobs", "application/json", noise).problem(400);
    }
  }

  @ParameterizedTest
  @ValueSource(
      strings = {"\\ud800", "a\\udc00\\ud800", "\\u0000", "\\r\\nSet-Cookie: a", "%s$1\\\\"})
  void anyTextCanBeQuotedBackAndStored(String text) {
    api.post("/v1/jobs", "{\"target\": {\"model\": \"" + text + "\"}}").problem(422);
    Reply upload = api.post("/v1/datasets", "{\"x\": [\"a\", \"" + text + "\"]}");
    assertThat(upload.status()).isIn(201, 422);
    assertThat(api.get("/v1/datasets").expect(200).json().has("datasets")).isTrue();
  }

  @Test
  void aFaultInAnExpressionHasItsPlace() {
    JsonNode error =
        api.post(
                "/v1/jobs",
                "{\"target\": {\"logDensity\": \"-x^2 +\\n  zz\", \"parameters\": {\"x\": {}}}}")
            .expect(422)
            .json()
            .at("/errors/0");
    assertThat(error.get("pointer").asString()).isEqualTo("/target/logDensity");
    assertThat(List.of(error.get("line").asInt(), error.get("column").asInt()))
        .containsExactly(2, 3);
  }

  @ParameterizedTest
  @CsvSource({
    "GET,/v1/nothing,404",
    "GET,/v1/jobs/1'--,404",
    "DELETE,/v1/datasets/x,404",
    "PUT,/v1/jobs,405",
    "GET,/v1//jobs,400",
    "GET,/v1/jobs/%00,400",
    "GET,/v1/jobs?status=%ff,400",
    "GET,/v1/jobs?limit=x,422",
    "GET,/v1/jobs?limit=0,422",
    "GET,/v1/jobs?limit=99999999999,422",
    "GET,/v1/jobs?status=done,422",
    "GET,/v1/jobs?cursor=%00,422",
    "GET,/v1/comparisons,400",
    "GET,/v1/comparisons?jobs=a,422",
    "POST,/v1/datasets,422",
    "POST,/v1/datasets?delimeter=tab,422"
  })
  void aBadUrlIsAProblem(String method, String path, int status) {
    api.with("Accept", "text/html, */*")
        .send(method, path, BodyPublishers.noBody())
        .problem(status);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "application/x-www-form-urlencoded",
        "text/plain",
        "nonsense",
        "application/json; charset=none"
      })
  void bodiesAreReadWhateverTheirLabel(String type) {
    api.post("/v1/jobs", type, Requests.quick(1).getBytes(UTF_8)).expect(202);
    assertThat(
            api.post("/v1/datasets?header=1", type, "a,b\n1,2\n3,4\n".getBytes(UTF_8))
                .expect(201)
                .json()
                .get("rows")
                .asInt())
        .isEqualTo(2);
  }

  @Test
  void aFormMustHoldOneFile() {
    String part =
        "--b\r\nContent-Disposition: form-data; name=\"file\"; filename=\"a.csv\"\r\n\r\n\"dose, mg\",y\n1.5,0\n\r\n";
    String type = "multipart/form-data; boundary=b";
    Reply created =
        api.post("/v1/datasets", type, (part + "--b--\r\n").getBytes(UTF_8)).expect(201);
    assertThat(created.json().at("/columns/0/name").asString()).isEqualTo("dose, mg");
    assertThat(api.get(created.header("Location")).json()).isEqualTo(created.json());
    api.post("/v1/datasets", type, (part + part + "--b--\r\n").getBytes(UTF_8)).problem(422);
    api.post("/v1/datasets", type, part.getBytes(UTF_8)).problem(400);
    api.post("/v1/jobs", type, part.getBytes(UTF_8)).problem(400);
  }

  @Test
  void numbersThatAreNotFiniteAreNull() {
    assertThat(
            Replies.JSON.writeValueAsString(
                List.of(
                    Double.NaN,
                    new double[] {0.1, Double.NEGATIVE_INFINITY},
                    new Progress("", Double.NaN, 0, null))))
        .startsWith("[null,[0.1,null],")
        .contains("\"fraction\":null");
  }
}
