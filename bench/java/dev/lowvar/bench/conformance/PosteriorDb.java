package dev.lowvar.bench.conformance;

import dev.lowvar.data.Json;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;
import java.util.zip.ZipFile;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.json.JsonMapper;
import tools.jackson.databind.node.ObjectNode;

/** A checkout of stan-dev/posteriordb. */
public final class PosteriorDb {
  private final Path root;

  public PosteriorDb(Path checkout) {
    root = checkout.resolve("posterior_database");
  }

  /** The names of all its Stan programs. */
  public List<String> programs() throws IOException {
    return files("models/stan").stream()
        .map(file -> file.getFileName().toString())
        .filter(name -> name.endsWith(".stan"))
        .map(name -> name.replace(".stan", ""))
        .toList();
  }

  /** For each program, the data of the first posterior that uses it and has its data here. */
  public Map<String, String> dataByProgram() throws IOException {
    Map<String, String> data = new TreeMap<>();
    for (Path file : files("posteriors")) {
      JsonNode posterior = JsonMapper.shared().readTree(file);
      String name = posterior.get("data_name").asString();
      if (Files.exists(dataFile(name))) {
        data.putIfAbsent(posterior.get("model_name").asString(), name);
      }
    }
    return data;
  }

  /** A request with the program, unchanged, and its data. */
  public ObjectNode request(String program, String data) throws IOException {
    ObjectNode request = Json.MAPPER.createObjectNode();
    ObjectNode target = request.putObject("target");
    target.put("stan", Files.readString(root.resolve("models/stan/" + program + ".stan")));
    try (ZipFile zip = new ZipFile(dataFile(data).toFile());
        InputStream json = zip.getInputStream(zip.entries().nextElement())) {
      target.set("data", Json.parse(json));
    }
    return request;
  }

  private Path dataFile(String name) {
    return root.resolve("data/data/" + name + ".json.zip");
  }

  private List<Path> files(String folder) throws IOException {
    try (Stream<Path> files = Files.list(root.resolve(folder))) {
      return files.sorted().toList();
    }
  }
}
