package io.armillary.example;

import jakarta.persistence.Entity;
import jakarta.persistence.Id;
import jakarta.persistence.Table;
import java.util.UUID;

/** The observatory's own measure of one visit's image quality. */
@Entity
@Table(schema = "observatory", name = "seeing")
public class Seeing {
  @Id private UUID id = UUID.randomUUID();
  private String camera = "";
  private long visit;
  private double arcseconds;

  protected Seeing() {}

  Seeing(String camera, long visit, double arcseconds) {
    this.camera = camera;
    this.visit = visit;
    this.arcseconds = arcseconds;
  }

  @Override
  public String toString() {
    return camera + " " + visit + " " + arcseconds + " (" + id + ")";
  }
}
