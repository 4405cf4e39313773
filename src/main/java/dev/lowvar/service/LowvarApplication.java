package dev.lowvar.service;

import org.springframework.boot.SpringApplication;
import org.springframework.boot.autoconfigure.SpringBootApplication;

/** Starts the service. */
@SpringBootApplication
public class LowvarApplication {
  public static void main(String[] args) {
    SpringApplication.run(LowvarApplication.class, args);
  }
}
