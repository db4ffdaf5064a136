package io.armillary.web.feed;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.common.collect.ImmutableMap;
import com.google.common.collect.Lists;
import io.armillary.core.record.RecordJson;
import io.armillary.store.change.FeedPage;
import io.armillary.web.exchange.ProblemDetails;
import java.util.Map;

/** A way to send changes. */
public enum FeedFormat {
  /** One page, which ends the answer. */
  PAGE("application/json"),

  /** Server-sent events. Each has the cursor after it as its id, from which a browser goes on. */
  EVENTS("text/event-stream");

  private final String mediaType;

  FeedFormat(String mediaType) {
    this.mediaType = mediaType;
  }

  public String mediaType() {
    return mediaType;
  }

  public byte[] write(FeedPage page) {
    if (this == PAGE) {
      return RecordJson.bytes(
          ImmutableMap.of(
              "changes", Lists.transform(page.changes(), FeedFormat::toTree), "next", page.next()));
    }
    StringBuilder events = new StringBuilder();
    for (FeedPage.Change change : page.changes()) {
      events
          .append("id: ")
          .append(change.cursor().get())
          .append("\ndata: ")
          .append(new String(RecordJson.bytes(toTree(change)), UTF_8))
          .append("\n\n");
    }
    // An id with no data moves a reader's cursor, and is no event.
    return (events.isEmpty() ? "id: " + page.next() + "\n\n" : events.toString()).getBytes(UTF_8);
  }

  byte[] write(ProblemDetails problem) {
    return this == PAGE
        ? problem.toJson()
        : ("event: error\ndata: " + new String(problem.toJson(), UTF_8) + "\n\n").getBytes(UTF_8);
  }

  private static Map<String, Object> toTree(FeedPage.Change change) {
    ImmutableMap.Builder<String, Object> tree =
        ImmutableMap.<String, Object>builder()
            .put("element", change.element())
            .put("kind", change.kind())
            .put("data_id", change.dataId());
    if (change.writer() != null) {
      tree.put("writer", change.writer());
    }
    return tree.buildOrThrow();
  }
}
