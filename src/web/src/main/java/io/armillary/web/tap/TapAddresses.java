package io.armillary.web.tap;

import io.armillary.store.job.Job;
import jakarta.servlet.http.HttpServletRequest;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The addresses of the service, as the caller reaches it. Every one that it gives is made here. */
record TapAddresses(String root) {
  private static final String RESULT = "/results/" + JobDocuments.RESULT;

  static TapAddresses of(HttpServletRequest request) {
    String url = request.getRequestURL().toString();
    int path = url.indexOf('/', url.indexOf("://") + "://".length());
    return new TapAddresses(
        url.substring(0, path) + request.getContextPath() + request.getServletPath());
  }

  String resource(String name) {
    return root + "/" + name;
  }

  String jobs() {
    return resource("async");
  }

  String job(Job job) {
    return jobs() + "/" + job.id();
  }

  String result(Job job) {
    return job(job) + RESULT;
  }

  /** Returns the id of a job, if an address is that of its result on this service. */
  Optional<String> jobOfResult(String address) {
    Matcher result = Pattern.compile(Pattern.quote(jobs()) + "/(\\w+)" + RESULT).matcher(address);
    return result.matches() ? Optional.of(result.group(1)) : Optional.empty();
  }
}
