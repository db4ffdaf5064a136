package io.armillary.web.access;

import io.armillary.store.write.Author;
import io.armillary.web.exchange.HttpSettings;
import io.armillary.web.exchange.Refusal;
import jakarta.annotation.PostConstruct;
import jakarta.enterprise.context.ApplicationScoped;
import jakarta.inject.Inject;
import jakarta.servlet.http.HttpServletRequest;

/** Refuses callers who lack a role. */
@ApplicationScoped
public class Guard {
  @Inject private HttpSettings settings;
  private boolean readsOpen;
  private boolean writable;

  @PostConstruct
  void start() {
    readsOpen = settings.readerToken().isEmpty();
    writable = settings.writerToken().isPresent();
  }

  /** Returns who writes in a request that has passed as a writer's. */
  public Author author(HttpServletRequest request) {
    return Author.unconfined(request.getUserPrincipal().getName());
  }

  public boolean readsAreOpen() {
    return readsOpen;
  }

  /**
   * Checks a caller.
   *
   * @throws Refusal with 401 if a token would help, and 403 if this one cannot
   */
  public void require(Role role, HttpServletRequest request) {
    if (role == Role.ANYONE || (role == Role.READER && readsOpen)) {
      return;
    }
    if (role == Role.WRITER && !writable) {
      throw new Refusal(
          403,
          "forbidden",
          "Cannot write: this server has no token configured, so it refuses every write over HTTP.");
    }
    if (request.getUserPrincipal() != null && request.isUserInRole(role.group())) {
      return;
    }
    if (request.getUserPrincipal() != null) {
      throw new Refusal(
          403, "forbidden", "Cannot do that with a reader's token: it needs the writer's.");
    }
    throw new Refusal(
        401,
        "unauthorized",
        "Cannot "
            + (role == Role.WRITER ? "write" : "read")
            + (request.getHeader("Authorization") == null ? " without a token" : " with that token")
            + ": send the header Authorization: Bearer TOKEN, with the "
            + role.group()
            + "'s token"
            + (TokenMechanism.takesBasic(request)
                ? ", or give it as the password of HTTP Basic."
                : "."));
  }
}
