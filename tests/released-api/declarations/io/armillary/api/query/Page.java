package io.armillary.api.query;

import java.util.List;
import java.util.Optional;

public record Page(List<Row> rows, Optional<String> next) {
  public Page {}
}
