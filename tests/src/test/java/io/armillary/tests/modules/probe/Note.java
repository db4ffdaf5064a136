package io.armillary.tests.modules.probe;

import jakarta.persistence.Entity;
import jakarta.persistence.Id;
import jakarta.persistence.Table;

/** A row that a listener writes through its own entity manager. */
@Entity
@Table(schema = "public", name = "probe_note")
public class Note {
  @Id private String text;

  protected Note() {}

  Note(String text) {
    this.text = text;
  }
}
