package dev.lowvar.service.report;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;

import dev.lowvar.service.http.Replies;
import java.io.IOException;
import java.net.URI;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.Base64;
import java.util.HashSet;
import java.util.Objects;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.springframework.core.io.ClassPathResource;
import org.springframework.web.util.HtmlUtils;
import org.webjars.WebJarVersionLocator;

/** The report's HTML, with its styles and scripts inlined and allowed by their hashes alone. */
final class Template {
  private static final Pattern IMPORT =
      Pattern.compile("^import \\{[^}]*} from \"([^\"]+)\";$", Pattern.MULTILINE);
  private static final URI ASSETS = URI.create("static/assets/");

  private final String html = read("dev/lowvar/service/report/report.html");
  private final String library = read(uPlot("uPlot.iife.min.js"));
  private final String script = joined(ASSETS.resolve("report/main.js"), new HashSet<>());
  private final String style =
      read(uPlot("uPlot.min.css"))
          + read(ASSETS + "common/theme.css")
          + read(ASSETS + "report/report.css");
  private final String policy =
      "default-src 'none'; script-src %s %s; style-src %s; img-src data:; base-uri 'none'; form-action 'none'"
          .formatted(hash(library), hash(script), hash(style));

  Template() throws IOException {}

  /** The Content-Security-Policy, which the file repeats so that it holds when saved. */
  String policy() {
    return policy;
  }

  String fill(Report report) {
    String warnings =
        report.result().warnings().stream()
            .map(warning -> "<li>" + HtmlUtils.htmlEscape(warning.message(), "UTF-8") + "</li>")
            .collect(joining());
    // Without a '<', no text of a user's can end the element that holds it.
    String data = Replies.JSON.writeValueAsString(report).replace("<", "\\u003c");
    return html.formatted(
        policy, style, report.result().verdict(), warnings, data, library, script);
  }

  /** A module after all that it imports, each once. They share one scope, so names must differ. */
  private static String joined(URI module, Set<URI> seen) throws IOException {
    if (!seen.add(module)) {
      return "";
    }
    StringBuilder text = new StringBuilder();
    Matcher imports = IMPORT.matcher(read(module.toString()));
    while (imports.find()) {
      text.append(joined(module.resolve(imports.group(1)), seen));
    }
    return text + imports.replaceAll("");
  }

  private static String uPlot(String file) {
    return Objects.requireNonNull(new WebJarVersionLocator().fullPath("uplot", "dist/" + file));
  }

  /** A browser hashes the text after it has made every line end a line feed. */
  private static String read(String resource) throws IOException {
    return new ClassPathResource(resource, Template.class.getClassLoader())
        .getContentAsString(UTF_8)
        .replace("\r\n", "\n");
  }

  private static String hash(String text) {
    try {
      byte[] digest = MessageDigest.getInstance("SHA-256").digest(text.getBytes(UTF_8));
      return "'sha256-" + Base64.getEncoder().encodeToString(digest) + "'";
    } catch (NoSuchAlgorithmException e) {
      throw new IllegalStateException(e);
    }
  }
}
