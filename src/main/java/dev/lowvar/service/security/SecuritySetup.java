package dev.lowvar.service.security;

import dev.lowvar.service.Settings;
import dev.lowvar.service.http.Problem;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.net.InetAddress;
import java.util.List;
import org.springframework.boot.context.properties.bind.Bindable;
import org.springframework.boot.context.properties.bind.Binder;
import org.springframework.boot.context.properties.source.InvalidConfigurationPropertyValueException;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import org.springframework.core.env.Environment;
import org.springframework.http.HttpHeaders;
import org.springframework.http.HttpStatus;
import org.springframework.security.config.annotation.web.builders.HttpSecurity;
import org.springframework.security.config.annotation.web.configurers.AbstractHttpConfigurer;
import org.springframework.security.web.SecurityFilterChain;
import org.springframework.security.web.access.ExceptionTranslationFilter;

/** Everything under /v1 needs an owner. The page, the API's description and the probes are open. */
@Configuration(proxyBeanMethods = false)
class SecuritySetup {
  static boolean isApi(HttpServletRequest request) {
    return request.getServletPath().startsWith("/v1/");
  }

  /** Read apart from {@link Settings}, whose values may be printed. */
  @Bean
  ApiKeys apiKeys(Environment environment, Settings settings) {
    Binder binder = Binder.get(environment);
    ApiKeys keys =
        new ApiKeys(
            binder.bind("lowvar.api-keys", Bindable.listOf(String.class)).orElseGet(List::of));
    boolean loopback =
        binder
            .bind("server.address", InetAddress.class)
            .map(InetAddress::isLoopbackAddress)
            .orElseGet(() -> false);
    if (keys.isEmpty()
        && !loopback
        && !settings.allowAnonymous()
        && settings.role() != Settings.Role.WORKER) {
      throw new InvalidConfigurationPropertyValueException(
          "server.address",
          environment.getProperty("server.address"),
          "Without lowvar.api-keys the service listens on loopback only. Set keys, or set"
              + " lowvar.allow-anonymous=true to let in everyone who can reach it.");
    }
    return keys;
  }

  @Bean
  SecurityFilterChain securityFilterChain(HttpSecurity http, ApiKeys keys, Settings settings) {
    boolean servesApi = settings.role() != Settings.Role.WORKER;
    if (servesApi) {
      if (keys.isEmpty()) {
        http.addFilterBefore(new SameSiteFilter(settings), ExceptionTranslationFilter.class);
      }
      http.addFilterBefore(
          new KeyFilter(keys, new RateLimit(settings.limits().requestsPerSecond())),
          ExceptionTranslationFilter.class);
    }
    // Keys travel in a header and nothing in a cookie, so there is no session to forge or keep.
    return http.csrf(AbstractHttpConfigurer::disable)
        .sessionManagement(AbstractHttpConfigurer::disable)
        .requestCache(AbstractHttpConfigurer::disable)
        .logout(AbstractHttpConfigurer::disable)
        .servletApi(AbstractHttpConfigurer::disable)
        .anonymous(AbstractHttpConfigurer::disable)
        .authorizeHttpRequests(
            rules ->
                rules
                    .requestMatchers(SecuritySetup::isApi)
                    .authenticated()
                    .anyRequest()
                    .permitAll())
        .exceptionHandling(
            handling ->
                handling.authenticationEntryPoint(
                    (request, response, cause) -> refuse(response, servesApi)))
        .build();
  }

  private static void refuse(HttpServletResponse response, boolean servesApi) throws IOException {
    if (servesApi) {
      response.setHeader(HttpHeaders.WWW_AUTHENTICATE, "Bearer");
      Problem.of(HttpStatus.UNAUTHORIZED, "Send a valid key as 'Authorization: Bearer KEY'.")
          .send(response);
    } else {
      Problem.of(HttpStatus.NOT_FOUND, "This replica is a worker and serves no API.")
          .send(response);
    }
  }
}
