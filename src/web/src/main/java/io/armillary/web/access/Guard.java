package io.armillary.web.access;

import io.armillary.store.write.Author;
import io.armillary.web.exchange.HttpSettings;
import io.armillary.web.exchange.ProblemDetails;
import io.armillary.web.exchange.Proxies;
import io.armillary.web.exchange.Refusal;
import jakarta.annotation.PostConstruct;
import jakarta.enterprise.context.ApplicationScoped;
import jakarta.enterprise.context.Initialized;
import jakarta.enterprise.event.Observes;
import jakarta.inject.Inject;
import jakarta.servlet.http.HttpServletRequest;
import java.util.Optional;
import java.util.logging.Logger;
import org.jspecify.annotations.Nullable;

/** Refuses callers who lack a role. */
@ApplicationScoped
public class Guard {
  private static final Logger LOG = Logger.getLogger(Guard.class.getName());

  @Inject private HttpSettings settings;
  @Inject private Credentials credentials;
  @Inject private Proxies proxies;

  private boolean readsOpen;
  private boolean hasProvider;
  private boolean writable;

  @PostConstruct
  void start() {
    readsOpen = settings.readsAreOpen();
    hasProvider = settings.provider().isPresent();
    writable = hasProvider || settings.writerToken().isPresent();
  }

  /** Whoever sets up a provider or a proxy may well think that it closes reads. */
  void warnOfOpenReads(@Observes @Initialized(ApplicationScoped.class) Object event) {
    if (readsOpen && (hasProvider || proxies.areConfigured())) {
      LOG.warning(
          "Reads are open: anyone who reaches this server reads every record, with no token. Set ARMILLARY_CLOSE_READS=true to close them.");
    }
  }

  /** Returns the error that ends an answer which has outlived its token. */
  public static Refusal expired() {
    return SignedTokens.expired();
  }

  public boolean readsAreOpen() {
    return readsOpen;
  }

  /**
   * Returns the caller, if the request has a token.
   *
   * @throws Refusal if that token is bad, or cannot be checked
   */
  public Optional<Caller> caller(HttpServletRequest request) {
    return credentials.caller(request);
  }

  /** Returns the name that owns the jobs of a request's caller, if it has a token. */
  public @Nullable String owner(HttpServletRequest request) {
    return caller(request).map(Caller::name).orElse(null);
  }

  /** Returns who writes in a request that has passed as a writer's. */
  public Author author(HttpServletRequest request) {
    return caller(request).orElseThrow().author();
  }

  /**
   * Checks a caller.
   *
   * @throws Refusal with 401 if a token would help, 403 if this one cannot, and 503 if it cannot be
   *     checked
   */
  public void require(Role role, HttpServletRequest request) {
    require(role, false, request);
  }

  void require(Role role, boolean admitsConfined, HttpServletRequest request) {
    Optional<Caller> given = caller(request);
    if (role == Role.ANYONE || (role == Role.READER && readsOpen)) {
      return;
    }
    if (role == Role.WRITER && !writable) {
      throw new Refusal(
          403,
          "forbidden",
          "Cannot write: this server has no token configured, so it refuses every write over HTTP.");
    }
    Caller caller = given.orElseThrow(() -> unknown(role, request));
    if (!caller.has(role) || (role == Role.WRITER && caller.isConfined() && !admitsConfined)) {
      throw tooLittle(role, caller);
    }
  }

  private static Refusal tooLittle(Role role, Caller caller) {
    return new Refusal(
        403,
        "forbidden",
        caller.name().startsWith(Caller.SHARED)
            ? "Cannot do that with a reader's token: it needs the writer's."
            : "Cannot do that with this token: it needs the scope "
                + scope(role)
                + (caller.isConfined() ? ", with no confinement." : "."),
        ProblemDetails.TOO_LITTLE_SCOPE + ", scope=\"" + scope(role) + "\"");
  }

  private Refusal unknown(Role role, HttpServletRequest request) {
    return new Refusal(
        401,
        "unauthorized",
        "Cannot "
            + (role == Role.WRITER ? "write" : "read")
            + (request.getHeader("Authorization") == null ? " without a token" : " with that token")
            + ": send the header Authorization: Bearer TOKEN, with "
            + (hasProvider
                ? "a token that has the scope " + scope(role)
                : "the " + role.group() + "'s token")
            + (Credentials.takesBasic(request)
                ? ", or give it as the password of HTTP Basic."
                : "."));
  }

  private static String scope(Role role) {
    return role == Role.WRITER ? Caller.WRITE : Caller.READ;
  }
}
