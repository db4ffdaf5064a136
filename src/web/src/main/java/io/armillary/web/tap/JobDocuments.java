package io.armillary.web.tap;

import com.google.common.primitives.Ints;
import io.armillary.store.job.Job;
import io.armillary.store.job.JobPhase;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The documents of UWS 1.1. */
final class JobDocuments {
  /** The name that TAP gives a job's one result. */
  static final String RESULT = "result";

  private JobDocuments() {}

  static byte[] job(Job job, TapAddresses addresses) {
    XmlDocument xml =
        root("uws:job", "1.1").add("uws:jobId", job.id()).add("uws:runId", job.runId());
    nillable(xml, "uws:ownerId", job.owner()).add("uws:phase", job.phase());
    nillable(xml, "uws:quote", null).add("uws:creationTime", time(job.created()));
    nillable(xml, "uws:startTime", job.started() == null ? null : time(job.started()));
    nillable(xml, "uws:endTime", job.ended() == null ? null : time(job.ended()))
        .add("uws:executionDuration", seconds(job))
        .add("uws:destruction", time(job.destruction()));
    addParameters(xml.open("uws:parameters"), job).close();
    addResults(xml.open("uws:results"), job, addresses).close();
    if (job.error() != null) {
      xml.open("uws:errorSummary", "type", "fatal", "hasDetail", "true")
          .add("uws:message", job.error());
    }
    return xml.bytes();
  }

  static byte[] list(List<Job> jobs, TapAddresses addresses) {
    XmlDocument xml = root("uws:jobs", "1.1");
    for (Job job : jobs) {
      xml.open("uws:jobref", "id", job.id(), "xlink:href", addresses.job(job))
          .add("uws:phase", job.phase())
          .add("uws:runId", job.runId())
          .add("uws:ownerId", job.owner())
          .add("uws:creationTime", time(job.created()))
          .close();
    }
    return xml.bytes();
  }

  static byte[] parameters(Job job) {
    return addParameters(root("uws:parameters", null), job).bytes();
  }

  static byte[] results(Job job, TapAddresses addresses) {
    return addResults(root("uws:results", null), job, addresses).bytes();
  }

  static String time(Instant time) {
    return time.truncatedTo(ChronoUnit.MILLIS).toString();
  }

  static int seconds(Job job) {
    return Ints.saturatedCast(job.timeLimit().toSeconds());
  }

  private static XmlDocument addParameters(XmlDocument xml, Job job) {
    job.parameters().forEach((name, value) -> xml.add("uws:parameter", value, "id", name));
    return xml;
  }

  private static XmlDocument addResults(XmlDocument xml, Job job, TapAddresses addresses) {
    return job.phase() == JobPhase.COMPLETED
        ? xml.add(
            "uws:result",
            "",
            "id",
            RESULT,
            "xlink:href",
            addresses.result(job),
            "size",
            Long.toString(job.resultBytes()),
            "mime-type",
            job.resultType())
        : xml;
  }

  private static XmlDocument nillable(XmlDocument xml, String name, @Nullable String value) {
    return value == null ? xml.add(name, "", "xsi:nil", "true") : xml.add(name, value);
  }

  private static XmlDocument root(String name, @Nullable String version) {
    return new XmlDocument()
        .open(
            name,
            "xmlns:uws",
            "http://www.ivoa.net/xml/UWS/v1.0",
            "xmlns:xlink",
            "http://www.w3.org/1999/xlink",
            "xmlns:xsi",
            XmlDocument.XSI,
            "version",
            version);
  }
}
