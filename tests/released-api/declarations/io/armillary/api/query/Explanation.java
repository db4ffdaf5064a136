package io.armillary.api.query;

import java.util.List;

public record Explanation(List<String> messages, List<String> plan) {
  public Explanation {}
}
