package dev.lowvar.service;

import org.springframework.boot.LazyInitializationExcludeFilter;
import org.springframework.boot.SpringApplication;
import org.springframework.boot.autoconfigure.SpringBootApplication;
import org.springframework.boot.context.properties.EnableConfigurationProperties;
import org.springframework.context.annotation.Bean;

/** Starts the service. */
@SpringBootApplication(proxyBeanMethods = false)
@EnableConfigurationProperties(Settings.class)
public class LowvarApplication {
  public static void main(String[] args) {
    Compilation.favourEngine();
    WarmUp.begin();
    // The warm-up needs the second core more than Spring does.
    System.setProperty("spring.backgroundpreinitializer.ignore", "true");
    SpringApplication.run(LowvarApplication.class, args);
  }

  /** Only what the service's own parts need is made at start-up; the rest, on first use. */
  @Bean
  static LazyInitializationExcludeFilter ownPartsAreEager() {
    return (name, definition, type) ->
        type.getName().startsWith(LowvarApplication.class.getPackageName());
  }
}
