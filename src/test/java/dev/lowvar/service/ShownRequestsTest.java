package dev.lowvar.service;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.DynamicTest.dynamicTest;

import dev.lowvar.testing.Api;
import dev.lowvar.testing.Service;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.TestFactory;
import tools.jackson.databind.JsonNode;

/** Every request that users are shown runs as it is. OpenApiTest runs the OpenAPI examples. */
class ShownRequestsTest {
  /** A JSON block, or the JSON that a shell command quotes or has in a here-document. */
  private static final Pattern JSON =
      Pattern.compile(
          "```json\\n(.*?)```|(?:-d|--json|--data|--data-binary) '(\\{.*?})'|<<'?(\\w+)'?[^\\n]*\\n(\\{.*?)\\n\\3\\n",
          Pattern.DOTALL);

  private static final Pattern UPLOAD = Pattern.compile("/v1/datasets.*@(\\S+)");

  private final Api api = Service.shared().api();

  @TestFactory
  List<DynamicTest> inTheManual() throws IOException {
    List<DynamicTest> tests = new ArrayList<>();
    try (Stream<Path> docs = Files.walk(Path.of("docs"));
        Stream<Path> top = Files.list(Path.of("."))) {
      for (Path page :
          Stream.concat(top, docs)
              .filter(file -> file.toString().endsWith(".md"))
              .sorted()
              .toList()) {
        String text = Files.readString(page);
        Matcher block = JSON.matcher(text);
        while (block.find()) {
          String json = block.group(block.start(1) >= 0 ? 1 : block.start(2) >= 0 ? 2 : 4);
          if (json.contains("\"target\"")) {
            String before = text.substring(0, block.start());
            tests.add(runs(page + ":" + before.lines().count(), withDataset(json, before)));
          }
        }
      }
    }
    assertThat(tests).isNotEmpty();
    return tests;
  }

  @TestFactory
  Stream<DynamicTest> inTheCatalogues() {
    return Stream.of("models", "samplers")
        .flatMap(kind -> api.get("/v1/" + kind).expect(200).json().required(kind).valueStream())
        .map(entry -> runs(entry.get("name").asString(), entry.get("example").toString()));
  }

  @TestFactory
  Stream<DynamicTest> onThePage() {
    return api.get("/assets/page/examples.json")
        .expect(200)
        .json()
        .propertyStream()
        .map(example -> runs(example.getKey(), example.getValue().toString()));
  }

  /** A dataset called ID stands for the file that the text has last uploaded. */
  private String withDataset(String request, String before) throws IOException {
    if (!request.contains("\"ID\"")) {
      return request;
    }
    String file =
        UPLOAD.matcher(before).results().reduce((first, last) -> last).orElseThrow().group(1);
    return request.replace("\"ID\"", "\"" + api.upload(Path.of(file)) + "\"");
  }

  private DynamicTest runs(String name, String request) {
    return dynamicTest(
        name,
        () -> {
          if (request.contains("\"points\"")) {
            assertThat(api.post("/v1/targets/evaluate", request).expect(200).json().get("values"))
                .isNotEmpty();
          } else {
            JsonNode result = api.run(request).get("result");
            assertThat(result.get("verdict").asString())
                .as("%s: %s", name, result.get("warnings"))
                .isNotEqualTo("unreliable");
          }
        });
  }
}
