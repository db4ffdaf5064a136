package io.armillary.api.query;

import java.io.Serializable;
import java.util.List;

/**
 * How a query is answered.
 *
 * @param messages why it finds nothing; none if it finds something
 * @param plan its steps, in order
 */
public record Explanation(List<String> messages, List<String> plan) implements Serializable {
  public Explanation {
    messages = List.copyOf(messages);
    plan = List.copyOf(plan);
  }
}
