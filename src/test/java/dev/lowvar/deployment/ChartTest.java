package dev.lowvar.deployment;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.marcnuri.helm.LintResult;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import tools.jackson.databind.JsonNode;

class ChartTest {
  private static final Map<String, Object> CLUSTER =
      Map.of(
          "database.url", "jdbc:postgresql://postgres/lowvar",
          "autoscaling.enabled", true,
          "ingress.enabled", true,
          "ingress.host", "lowvar.example",
          "ingress.tlsSecretName", "certificate");

  @Test
  void passesStrictLint() {
    LintResult lint = Chart.HELM.lint().strict().call();
    assertThat(lint.isFailed()).as("%s", lint.getMessages()).isFalse();
  }

  @Test
  void byDefaultOnePodKeepsSqliteInAVolume() {
    Map<String, JsonNode> objects = Chart.render(Map.of());
    assertThat(objects)
        .containsOnlyKeys(
            "Deployment/lowvar-standalone", "PersistentVolumeClaim/lowvar", "Service/lowvar");
    JsonNode spec = objects.get("Deployment/lowvar-standalone").get("spec");
    assertThat(spec.get("replicas").asInt()).isOne();
    assertThat(spec.at("/strategy/type").asString()).isEqualTo("Recreate");
    assertThat(spec.findValuesAsString("claimName")).containsExactly("lowvar");
    assertThat(selected(objects, objects.get("Service/lowvar").at("/spec/selector")))
        .containsExactly("Deployment/lowvar-standalone");
  }

  @Test
  void onPostgresOnlyTheApiIsServedAndOnlyWorkersScale() {
    Map<String, JsonNode> objects = Chart.render(CLUSTER);
    assertThat(objects).doesNotContainKey("PersistentVolumeClaim/lowvar");
    JsonNode service = objects.get("Service/lowvar").get("spec");
    assertThat(selected(objects, service.get("selector"))).containsExactly("Deployment/lowvar-api");
    assertThat(service.findValuesAsString("targetPort")).containsExactly("http");
    assertThat(objects.get("Ingress/lowvar").findValue("service").get("name").asString())
        .isEqualTo("lowvar");
    JsonNode scaler = objects.get("HorizontalPodAutoscaler/lowvar-worker").get("spec");
    assertThat(scaler.at("/scaleTargetRef/name").asString()).isEqualTo("lowvar-worker");
    assertThat(objects.get("Deployment/lowvar-worker").get("spec").has("replicas")).isFalse();
    for (String name : List.of("lowvar-api", "lowvar-worker")) {
      for (String kind : List.of("Deployment/", "PodDisruptionBudget/")) {
        assertThat(selected(objects, objects.get(kind + name).at("/spec/selector/matchLabels")))
            .containsExactly("Deployment/" + name);
      }
      JsonNode pod = objects.get("Deployment/" + name).at("/spec/template/spec");
      assertThat(pod.at("/securityContext/runAsNonRoot").asBoolean()).isTrue();
      assertThat(pod.findValue("readOnlyRootFilesystem").asBoolean()).isTrue();
      assertThat(pod.findValuesAsString("value"))
          .containsExactly("jdbc:postgresql://postgres/lowvar");
    }
  }

  @Test
  void settingsBecomeArguments() {
    JsonNode deployment =
        Chart.render(Map.of("settings.lowvar\\.queue-capacity", 2_000_000))
            .get("Deployment/lowvar-standalone");
    assertThat(Chart.container(deployment).get("args").valueStream().map(JsonNode::asString))
        .contains("--lowvar.queue-capacity=2000000");
  }

  @ParameterizedTest
  @CsvSource({
    "worker.replica, 3, replica",
    "ingress.enabled, true, host",
    "autoscaling.enabled, true, needs database.url",
    "database.url, postgres://postgres/lowvar, database.url",
    "settings.lowvar\\.api-keys, me:secret, api-keys"
  })
  void refusesValuesThatCannotWork(String name, String value, String cause) {
    assertThatThrownBy(() -> Chart.render(Map.of(name, value))).hasMessageContaining(cause);
  }

  private static List<String> selected(Map<String, JsonNode> objects, JsonNode selector) {
    return objects.keySet().stream()
        .filter(
            key ->
                selector.properties().stream()
                    .allMatch(
                        label ->
                            objects
                                .get(key)
                                .at("/spec/template/metadata/labels")
                                .path(label.getKey())
                                .equals(label.getValue())))
        .toList();
  }
}
