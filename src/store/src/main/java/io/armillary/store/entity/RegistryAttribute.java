package io.armillary.store.entity;

import jakarta.persistence.Entity;
import jakarta.persistence.Id;
import jakarta.persistence.Table;

/** One fact about a registry, such as its schema version or its universe. */
@Entity
@Table(name = RegistryAttribute.TABLE)
public class RegistryAttribute {
  public static final String TABLE = "armillary_attribute";

  @Id private String name = "";
  private String value = "";

  protected RegistryAttribute() {}

  public RegistryAttribute(String name, String value) {
    this.name = name;
    this.value = value;
  }

  public String name() {
    return name;
  }

  public String value() {
    return value;
  }
}
