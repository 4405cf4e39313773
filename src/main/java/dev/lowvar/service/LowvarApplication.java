package dev.lowvar.service;

import dev.lowvar.numeric.Kernels;
import dev.lowvar.run.Engine;
import java.util.concurrent.CompletableFuture;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.springframework.boot.ApplicationRunner;
import org.springframework.boot.SpringApplication;
import org.springframework.boot.autoconfigure.SpringBootApplication;
import org.springframework.boot.context.properties.EnableConfigurationProperties;
import org.springframework.context.annotation.Bean;

/** Starts the service. */
@SpringBootApplication(proxyBeanMethods = false)
@EnableConfigurationProperties(Settings.class)
public class LowvarApplication {
  private static final Logger LOG = LoggerFactory.getLogger(LowvarApplication.class);

  /** Compiled code belongs to the process, so the engine warms up once, while Spring starts. */
  private static final CompletableFuture<Void> WARM =
      CompletableFuture.runAsync(LowvarApplication::warmUp);

  public static void main(String[] args) {
    SpringApplication.run(LowvarApplication.class, args);
  }

  /** Spring reports readiness only after its runners have returned. */
  @Bean
  ApplicationRunner awaitWarmUp() {
    return arguments -> {
      WARM.join();
      if (Kernels.best().lanes() == 1) {
        LOG.warn(
            "Running plain loops: start java with --add-modules jdk.incubator.vector for full speed.");
      }
      LOG.info("Ready.");
    };
  }

  private static void warmUp() {

    try (Engine engine = new Engine(1)) {
      engine.warmUp();
    }
  }
}
