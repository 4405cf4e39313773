package dev.lowvar.service.storage;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.lowvar.testing.Api;
import dev.lowvar.testing.Service;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.zip.GZIPInputStream;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.json.JsonMapper;

/**
 * Databases that releases left behind, which every later one must open. Never change one: when a
 * format changes, add that release's own.
 *
 * <p>Each has the O-ring dataset, a logistic job that succeeded, one that failed, one that was
 * handed back in mid-run and one still queued. Beside it is what its release replied, by route.
 */
class FixtureTest {
  private static final Path FIXTURES = Path.of("src", "test", "resources", "fixtures");

  @ParameterizedTest
  @ValueSource(strings = "0.1.0")
  void whatAReleaseStoredIsServedAndWhatItQueuedIsRun(String release, @TempDir Path folder)
      throws IOException {
    try (InputStream in =
        new GZIPInputStream(Files.newInputStream(FIXTURES.resolve(release + ".db.gz")))) {
      Files.copy(in, folder.resolve("lowvar.db"));
    }
    try (Service service = Service.start(folder)) {
      Api api = service.api();
      JsonNode replies = JsonMapper.shared().readTree(FIXTURES.resolve(release + ".json"));
      assertThat(replies.properties())
          .isNotEmpty()
          .allSatisfy(
              reply -> {
                JsonNode now = api.get(reply.getKey()).expect(200).json();
                // Fields may be added, but none may change.
                reply
                    .getValue()
                    .forEachEntry(
                        (name, value) ->
                            assertThat(now.get(name))
                                .as("%s of %s", name, reply.getKey())
                                .isEqualTo(value));
              });

      List<JsonNode> jobs =
          api.get("/v1/jobs")
              .json()
              .get("jobs")
              .valueStream()
              .map(job -> api.end(job.get("id").asString()))
              .toList();
      assertThat(jobs)
          .extracting(job -> job.get("status").asString())
          .containsExactly("succeeded", "succeeded", "failed", "succeeded");

      // Extending reads the stored dataset, which must give the stored answer again.
      JsonNode old = jobs.get(3);
      JsonNode extended =
          api.with("Prefer", "wait=60")
              .post(
                  "/v1/jobs/" + old.get("id").asString() + "/extend",
                  "{\"stop\": {\"precision\": 0.003}}")
              .expect(201)
              .json();
      JsonNode slope = Api.quantity(old, "beta[1]");
      assertThat(Api.quantity(extended, "beta[1]").get("mean").asDouble())
          .isCloseTo(slope.get("mean").asDouble(), within(0.06 * slope.get("sd").asDouble()));
    }
  }
}
