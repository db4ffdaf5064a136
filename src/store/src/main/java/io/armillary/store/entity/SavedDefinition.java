package io.armillary.store.entity;

import jakarta.persistence.Entity;
import jakarta.persistence.Id;
import jakarta.persistence.IdClass;
import jakarta.persistence.Table;
import java.io.Serializable;

/** The definition of one governor value, as JSON. */
@Entity
@Table(name = SavedDefinition.TABLE)
@IdClass(SavedDefinition.GovernorValue.class)
public class SavedDefinition {
  public static final String TABLE = "armillary_definition";

  /** A governor's name, and the key of one of its records. */
  public record GovernorValue(String governor, String name) implements Serializable {}

  @Id private String governor = "";
  @Id private String name = "";
  private String settings = "";

  protected SavedDefinition() {}

  public SavedDefinition(GovernorValue key, String settings) {
    this.governor = key.governor();
    this.name = key.name();
    this.settings = settings;
  }

  public GovernorValue key() {
    return new GovernorValue(governor, name);
  }

  public String settings() {
    return settings;
  }
}
