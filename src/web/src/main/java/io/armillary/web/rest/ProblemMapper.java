package io.armillary.web.rest;

import io.armillary.web.exchange.Exchange;
import jakarta.enterprise.context.ApplicationScoped;
import jakarta.inject.Inject;
import jakarta.ws.rs.core.Response;
import jakarta.ws.rs.ext.ExceptionMapper;

/** Answers every failure with a problem document. */
@ApplicationScoped
public class ProblemMapper implements ExceptionMapper<Throwable> {
  @Inject private Exchange exchange;

  @Override
  public Response toResponse(Throwable failure) {
    return exchange.refuse(failure);
  }
}
