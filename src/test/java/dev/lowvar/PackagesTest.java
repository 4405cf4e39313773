package dev.lowvar;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Set;
import org.junit.jupiter.api.Test;

class PackagesTest {
  /** Each may use only those before it. */
  private static final List<String> LAYERS =
      List.of(
          "numeric",
          "stream",
          "data",
          "target",
          "language",
          "graph",
          "library",
          "lowering",
          "model",
          "proposal",
          "diagnostic",
          "estimator",
          "transport",
          "sampler",
          "run",
          "service");

  private static final JavaClasses PRODUCT =
      new ClassFileImporter()
          .withImportOption(location -> Files.exists(source(location.asURI().toString())))
          .importPackages("dev.lowvar");

  @Test
  void eachPackageUsesOnlyThoseBeforeIt() {
    assertThat(PRODUCT.stream().map(PackagesTest::layer).distinct())
        .containsExactlyInAnyOrderElementsOf(LAYERS);
    for (int i = 0; i + 1 < LAYERS.size(); i++) {
      String[] later =
          LAYERS.stream()
              .skip(i + 1)
              .map(name -> "dev.lowvar." + name + "..")
              .toArray(String[]::new);
      noClasses()
          .that()
          .resideInAPackage("dev.lowvar." + LAYERS.get(i) + "..")
          .should()
          .dependOnClassesThat()
          .resideInAnyPackage(later)
          .check(PRODUCT);
    }
  }

  @Test
  void onlyTheServiceKnowsItsFrameworks() {
    noClasses()
        .that()
        .resideOutsideOfPackage("dev.lowvar.service..")
        .should()
        .dependOnClassesThat()
        .resideInAnyPackage(
            "org.springframework..",
            "jakarta..",
            "java.sql..",
            "com.github.kagkarlsson..",
            "io.micrometer..")
        .check(PRODUCT);
  }

  /** These may give other bits once the JIT has compiled them, and a seed must give one result. */
  @Test
  void theEngineAvoidsMathFunctionsThatMayVary() {
    Set<String> varying =
        Set.of(
            "exp", "expm1", "log", "log1p", "log10", "pow", "sin", "cos", "tan", "tanh", "cbrt",
            "random");
    assertThat(
            PRODUCT.stream()
                .filter(type -> !layer(type).equals("service"))
                .flatMap(type -> type.getCodeUnitAccessesFromSelf().stream())
                .filter(
                    call ->
                        call.getTargetOwner().isEquivalentTo(Math.class)
                            && varying.contains(call.getName()))
                .map(call -> call.getDescription()))
        .isEmpty();
  }

  private static String layer(JavaClass type) {
    return type.getPackageName().replaceFirst("dev\\.lowvar\\.(\\w+).*", "$1");
  }

  private static Path source(String classFile) {
    return Path.of("src/main/java", classFile.replaceFirst(".*/(dev/lowvar/[^$.]*).*", "$1.java"));
  }
}
