package io.armillary.web.tap;

import io.armillary.store.job.Job;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The addresses of the service, as the caller reaches it. Every one that it gives is made here. */
record TapAddresses(String root) {
  private static final String RESULT = "/results/" + JobDocuments.RESULT;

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
