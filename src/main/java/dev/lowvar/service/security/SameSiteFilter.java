package dev.lowvar.service.security;

import dev.lowvar.service.Settings;
import dev.lowvar.service.http.Problem;
import jakarta.servlet.FilterChain;
import jakarta.servlet.ServletException;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.util.Locale;
import java.util.regex.Pattern;
import org.springframework.http.HttpHeaders;
import org.springframework.http.HttpStatus;
import org.springframework.web.filter.OncePerRequestFilter;

/**
 * Without keys, any page in the user's browser could call the service: directly, which shows in
 * {@code Origin}, or through a name of its own that resolves here, which shows in {@code Host}.
 */
final class SameSiteFilter extends OncePerRequestFilter {
  private static final Pattern LOOPBACK = Pattern.compile("localhost|127(\\.\\d{1,3}){3}|\\[::1]");
  private static final Pattern ADDRESS =
      Pattern.compile("\\d{1,3}(\\.\\d{1,3}){3}|\\[[0-9a-f:.]+]");

  private final Settings settings;

  SameSiteFilter(Settings settings) {
    this.settings = settings;
  }

  @Override
  protected void doFilterInternal(
      HttpServletRequest request, HttpServletResponse response, FilterChain chain)
      throws ServletException, IOException {
    String origin = request.getHeader(HttpHeaders.ORIGIN);
    String host = request.getHeader(HttpHeaders.HOST);
    if (!isOurs(request.getServerName().toLowerCase(Locale.ROOT))) {
      Problem.of(
              HttpStatus.FORBIDDEN,
              "This Host is foreign. Set lowvar.api-keys, or list it in lowvar.allowed-hosts.")
          .send(response);
    } else if (origin != null
        && !origin.equalsIgnoreCase("http://" + host)
        && !origin.equalsIgnoreCase("https://" + host)) {
      Problem.of(HttpStatus.FORBIDDEN, "Pages of another Origin may not call this service.")
          .send(response);
    } else {
      chain.doFilter(request, response);
    }
  }

  private boolean isOurs(String name) {
    return LOOPBACK.matcher(name).matches()
        || (settings.allowAnonymous() && ADDRESS.matcher(name).matches())
        || settings.allowedHosts().stream().anyMatch(name::equalsIgnoreCase);
  }
}
