package io.armillary.web.access;

import static java.util.stream.Collectors.joining;

import com.google.common.base.Suppliers;
import io.armillary.web.exchange.Exchange;
import jakarta.enterprise.inject.spi.CDI;
import jakarta.ws.rs.HttpMethod;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.Priorities;
import jakarta.ws.rs.container.ContainerRequestContext;
import jakarta.ws.rs.container.ContainerRequestFilter;
import jakarta.ws.rs.container.DynamicFeature;
import jakarta.ws.rs.container.ResourceInfo;
import jakarta.ws.rs.core.FeatureContext;
import java.util.function.Supplier;
import java.util.stream.Stream;

/**
 * Puts before each route the check of the role that it {@link Needs}, so that it runs before the
 * body is read.
 */
public final class RouteGuards implements DynamicFeature {
  @Override
  public void configure(ResourceInfo resource, FeatureContext context) {
    Needs needs = resource.getResourceMethod().getAnnotation(Needs.class);
    Role role = needs == null ? Role.READER : needs.value();
    String template =
        Stream.of(
                resource.getResourceClass().getAnnotation(Path.class),
                resource.getResourceMethod().getAnnotation(Path.class))
            .filter(path -> path != null && !path.value().equals("/"))
            .map(path -> "/" + path.value())
            .collect(joining());
    context.register(
        new RoleFilter(role, needs != null && needs.admitsConfined(), template),
        Priorities.AUTHORIZATION);
  }

  private static final class RoleFilter implements ContainerRequestFilter {
    private final Supplier<Guard> guard =
        Suppliers.memoize(() -> CDI.current().select(Guard.class).get());
    private final Supplier<Exchange> exchanges =
        Suppliers.memoize(() -> CDI.current().select(Exchange.class).get());
    private final Role role;
    private final boolean admitsConfined;
    private final String template;

    RoleFilter(Role role, boolean admitsConfined, String template) {
      this.admitsConfined = admitsConfined;
      this.role = role;
      this.template = template;
    }

    @Override
    public void filter(ContainerRequestContext context) {
      Exchange exchange = exchanges.get();
      exchange.matched(exchange.request().getServletPath() + template, role == Role.WRITER);
      guard
          .get()
          .require(
              context.getMethod().equals(HttpMethod.OPTIONS) ? Role.ANYONE : role,
              admitsConfined,
              exchange.request());
    }
  }
}
