package io.armillary.core.parquet;

/** A fault of a Parquet file whose message is fit to show. */
final class UnreadableParquet extends RuntimeException {
  private static final long serialVersionUID = 1L;

  UnreadableParquet(String why) {
    super(why);
  }
}
