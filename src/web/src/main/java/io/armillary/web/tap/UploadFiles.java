package io.armillary.web.tap;

import com.google.common.io.Closer;
import io.armillary.api.dimension.Words;
import io.armillary.api.error.InvalidQueryException;
import io.armillary.api.error.LimitExceededException;
import io.armillary.core.text.TextSource;
import io.armillary.store.job.Job;
import io.armillary.store.job.Jobs;
import io.armillary.web.access.Guard;
import io.armillary.web.exchange.Exchange;
import jakarta.enterprise.context.ApplicationScoped;
import jakarta.inject.Inject;
import java.util.LinkedHashMap;
import java.util.Map;

/**
 * Finds the files that a request's UPLOAD names: parts of its form, and results of the caller's own
 * jobs, which are read from the database. No address is ever fetched.
 */
@ApplicationScoped
public class UploadFiles {
  @Inject private Exchange exchange;
  @Inject private Guard guard;
  @Inject private Jobs jobs;

  /** Returns the file of each uploaded table, by the table's name. */
  Map<String, TextSource> of(TapParameters given, TapAddresses addresses) {
    Map<String, TextSource> files = new LinkedHashMap<>();
    long copied = 0;
    for (Map.Entry<String, String> upload : given.uploads().entrySet()) {
      String place = upload.getValue();
      if (place.startsWith(TapParameters.INLINE)) {
        files.put(upload.getKey(), part(place));
        continue;
      }
      Job job =
          jobs.find(
              addresses.jobOfResult(place).orElseThrow(() -> foreign(place, addresses)),
              guard.owner(exchange.request()));
      copied += job.resultBytes();
      if (copied > exchange.bodyLimit()) {
        throw new LimitExceededException(
            "Cannot upload results of more than " + exchange.bodyLimit() + " bytes.");
      }
      files.put(
          upload.getKey(),
          new TextSource(jobs.copyResult(job, exchange.hold(Closer.create())), null));
    }
    return files;
  }

  private TextSource part(String place) {
    return exchange
        .form()
        .flatMap(form -> form.part(place.substring(TapParameters.INLINE.length())))
        .orElseThrow(
            () ->
                new InvalidQueryException(
                    "Cannot find the upload "
                        + Words.show(place)
                        + ": send it as a part of that name, in a POST of multipart/form-data."));
  }

  private static InvalidQueryException foreign(String address, TapAddresses addresses) {
    return new InvalidQueryException(
        "Cannot upload from "
            + Words.show(address)
            + ": this server fetches no address. Send the table with the request, as param:NAME, or name the result of one of your jobs under "
            + addresses.jobs()
            + ".");
  }
}
