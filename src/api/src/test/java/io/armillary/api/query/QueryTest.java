package io.armillary.api.query;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.armillary.api.error.InvalidQueryException;
import io.armillary.api.error.LimitExceededException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import org.junit.jupiter.api.Test;

class QueryTest {
  @Test
  void aQueryIsNotChangedByRefiningItOrByChangingABoundList() {
    List<Integer> ids = new ArrayList<>(List.of(1, 2));
    Query base = Query.forRecords("plate").bind("ids", ids);
    Query refined = base.where("plate IN (:ids)").limit(0).orderBy("-seconds");
    ids.clear();
    assertThat(base.expression()).isEmpty();
    assertThat(base.maxRows()).isEmpty();
    assertThat(refined.maxRows()).hasValue(0);
    assertThat(refined.binds()).containsEntry("ids", List.of(1, 2));
  }

  @Test
  void negativeLimitsAndOverlongListsAreRefused() {
    Query query = Query.forDataIds("plate");
    assertThatThrownBy(() -> query.limit(-1)).isInstanceOf(InvalidQueryException.class);
    assertThatThrownBy(
            () ->
                query.crossMatch(
                    Collections.nCopies(Query.MAX_LIST_SIZE + 1, Position.of("a", 0, 0))))
        .isInstanceOf(LimitExceededException.class)
        .hasMessageContaining("100001 positions");
  }
}
