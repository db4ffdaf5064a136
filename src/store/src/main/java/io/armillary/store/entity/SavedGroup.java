package io.armillary.store.entity;

import static java.util.stream.Collectors.joining;

import com.google.common.base.Splitter;
import io.armillary.api.dimension.DimensionGroup;
import io.armillary.api.dimension.DimensionUniverse;
import jakarta.persistence.Entity;
import jakarta.persistence.Id;
import jakarta.persistence.Table;

/** A dimension group that has been given a key. */
@Entity
@Table(name = SavedGroup.TABLE)
public class SavedGroup {
  public static final String TABLE = "armillary_group";

  @Id private long id;
  private String dimensions = "";

  protected SavedGroup() {}

  /** Returns the text that stands for a group, which no addition to the universe changes. */
  public static String text(DimensionGroup group) {
    return group.names().stream().sorted().collect(joining(","));
  }

  public long id() {
    return id;
  }

  public DimensionGroup group(DimensionUniverse universe) {
    return universe.group(Splitter.on(',').omitEmptyStrings().splitToList(dimensions));
  }
}
