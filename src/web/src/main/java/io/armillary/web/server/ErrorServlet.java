package io.armillary.web.server;

import io.armillary.web.exchange.ProblemDetails;
import jakarta.servlet.RequestDispatcher;
import jakarta.servlet.annotation.WebServlet;
import jakarta.servlet.http.HttpServlet;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;

/** Replaces the container's own error pages, such as that for a missing file. */
@WebServlet("/WEB-INF/error")
public class ErrorServlet extends HttpServlet {
  private static final long serialVersionUID = 1L;

  @Override
  protected void service(HttpServletRequest request, HttpServletResponse response)
      throws IOException {
    if (!response.isCommitted()) {
      ProblemDetails.of(
              request.getAttribute(RequestDispatcher.ERROR_STATUS_CODE) instanceof Integer status
                  ? status
                  : 404)
          .sendTo(response);
    }
  }
}
