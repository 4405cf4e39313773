package dev.lowvar.deployment;

import com.marcnuri.helm.Helm;
import com.marcnuri.helm.TemplateCommand;
import dev.lowvar.data.Json;
import java.nio.file.Path;
import java.util.Map;
import java.util.TreeMap;
import org.yaml.snakeyaml.LoaderOptions;
import org.yaml.snakeyaml.Yaml;
import tools.jackson.databind.JsonNode;

/** The chart in helm/, rendered by Helm itself. */
final class Chart {
  static final Helm HELM = new Helm(Path.of("helm"));

  private Chart() {}

  /** The objects of a release called lowvar, under keys such as {@code Service/lowvar}. */
  static Map<String, JsonNode> render(Map<String, Object> values) {
    TemplateCommand template = HELM.template().withName("lowvar");
    values.forEach(template::set);
    Map<String, JsonNode> objects = new TreeMap<>();
    for (Object document : yaml().loadAll(template.call())) {
      if (document != null) {
        JsonNode object = Json.MAPPER.valueToTree(document);
        objects.put(
            object.get("kind").asString() + "/" + object.at("/metadata/name").asString(), object);
      }
    }
    return objects;
  }

  static JsonNode container(JsonNode deployment) {
    return deployment.at("/spec/template/spec/containers/0");
  }

  static Yaml yaml() {
    LoaderOptions strict = new LoaderOptions();
    strict.setAllowDuplicateKeys(false);
    return new Yaml(strict);
  }
}
