package dev.lowvar.service.security;

import dev.lowvar.service.http.Problem;
import jakarta.servlet.FilterChain;
import jakarta.servlet.ServletException;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.util.List;
import java.util.Optional;
import org.springframework.http.HttpHeaders;
import org.springframework.http.HttpStatus;
import org.springframework.security.authentication.UsernamePasswordAuthenticationToken;
import org.springframework.security.core.context.SecurityContextHolder;
import org.springframework.web.filter.OncePerRequestFilter;

/** Names the request's owner, who is then a route's {@code @AuthenticationPrincipal}. */
final class KeyFilter extends OncePerRequestFilter {
  /** Owns everything when there are no keys. */
  private static final String LOCAL_OWNER = "local";

  private static final String SCHEME = "Bearer ";

  private final ApiKeys keys;
  private final RateLimit rate;

  KeyFilter(ApiKeys keys, RateLimit rate) {
    this.keys = keys;
    this.rate = rate;
  }

  @Override
  protected boolean shouldNotFilter(HttpServletRequest request) {
    return !SecuritySetup.isApi(request);
  }

  @Override
  protected void doFilterInternal(
      HttpServletRequest request, HttpServletResponse response, FilterChain chain)
      throws ServletException, IOException {
    Optional<String> owner =
        keys.isEmpty() ? Optional.of(LOCAL_OWNER) : bearer(request).flatMap(keys::owner);
    if (owner.isPresent()) {
      if (!rate.admits(owner.get(), System.nanoTime())) {
        Problem.of(
                HttpStatus.TOO_MANY_REQUESTS,
                "Over the limit of " + rate.perSecond() + " requests a second.")
            .send(response);
        return;
      }
      SecurityContextHolder.getContext()
          .setAuthentication(
              UsernamePasswordAuthenticationToken.authenticated(owner.get(), null, List.of()));
    }
    chain.doFilter(request, response);
  }

  private static Optional<String> bearer(HttpServletRequest request) {
    return Optional.ofNullable(request.getHeader(HttpHeaders.AUTHORIZATION))
        .filter(header -> header.regionMatches(true, 0, SCHEME, 0, SCHEME.length()))
        .map(header -> header.substring(SCHEME.length()).strip());
  }
}
