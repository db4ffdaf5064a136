package io.armillary.web.tap;

import io.armillary.store.job.Job;
import jakarta.servlet.http.HttpServletRequest;

/** The addresses of the service, as the caller reaches it. Every one that it gives is made here. */
record TapAddresses(String root) {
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
    return job(job) + "/results/" + JobDocuments.RESULT;
  }
}
