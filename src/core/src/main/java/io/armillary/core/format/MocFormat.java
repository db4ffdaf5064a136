package io.armillary.core.format;

import java.io.OutputStream;

/** A way to write a coverage map, as MOC 2.0 defines it. */
public enum MocFormat {
  JSON("application/json"),
  ASCII("text/plain;charset=utf-8"),
  FITS("application/fits");

  private final String mediaType;

  MocFormat(String mediaType) {
    this.mediaType = mediaType;
  }

  public String mediaType() {
    return mediaType;
  }

  /** Starts an answer that is one map. */
  public AnswerWriter<Moc> open(OutputStream out) {
    return this == FITS ? new MocFits(out) : new MocText(out, this == JSON);
  }
}
