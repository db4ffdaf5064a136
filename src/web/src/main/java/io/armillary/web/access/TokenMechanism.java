package io.armillary.web.access;

import io.armillary.web.exchange.Refusal;
import jakarta.enterprise.context.ApplicationScoped;
import jakarta.inject.Inject;
import jakarta.security.enterprise.AuthenticationStatus;
import jakarta.security.enterprise.authentication.mechanism.http.HttpAuthenticationMechanism;
import jakarta.security.enterprise.authentication.mechanism.http.HttpMessageContext;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Tells the container who the caller is, for the beans and listeners that a request reaches. */
@ApplicationScoped
public class TokenMechanism implements HttpAuthenticationMechanism {
  @Inject private Credentials credentials;

  @Override
  public AuthenticationStatus validateRequest(
      HttpServletRequest request, HttpServletResponse response, HttpMessageContext context) {
    try {
      return credentials
          .caller(request)
          .map(caller -> context.notifyContainerAboutLogin(caller.name(), groups(caller)))
          .orElseGet(context::doNothing);
    } catch (Refusal refusal) {
      // Guard meets it again, and its route words the answer.
      return context.doNothing();
    }
  }

  /** The container knows nothing of confinement, so to it a confined writer is a reader. */
  private static Set<String> groups(Caller caller) {
    return Stream.of(Role.READER, Role.WRITER)
        .filter(role -> caller.has(role) && !(role == Role.WRITER && caller.isConfined()))
        .map(Role::group)
        .collect(Collectors.toSet());
  }
}
