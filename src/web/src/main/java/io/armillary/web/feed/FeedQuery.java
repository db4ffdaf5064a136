package io.armillary.web.feed;

import io.armillary.store.change.ChangeFeed;
import io.armillary.store.change.FeedPage;
import java.util.Set;

/**
 * What a reader asks of the feed.
 *
 * @param elements the names of those that are wanted; none stands for all
 */
public record FeedQuery(String cursor, Set<String> elements, int limit) {
  public FeedPage run(ChangeFeed feed) {
    return feed.read(cursor, elements, limit);
  }

  public FeedQuery after(FeedPage page) {
    return new FeedQuery(page.next(), elements, limit);
  }
}
