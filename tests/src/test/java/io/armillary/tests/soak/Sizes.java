package io.armillary.tests.soak;

/**
 * How much the soak does.
 *
 * @param queries the server's limit of queries at once
 * @param serverKills those of a running server; half as many again hit one that is starting
 * @param loads the requests that the readers read through, each of {@code visitsOfALoad}
 * @param fillings how often the spool disk is filled
 * @param patient whether to sit out the limits of a minute or so, and the shrinking of idle pools
 */
record Sizes(
    int queries,
    int writers,
    int readers,
    int loads,
    int visitsOfALoad,
    int databaseKills,
    int serverKills,
    int fillings,
    boolean patient) {
  private static final Sizes SHORT = new Sizes(6, 6, 100, 2, 8, 5, 2, 2, false);
  private static final Sizes MIDDLE = new Sizes(32, 64, 1000, 2, 40, 30, 4, 3, false);
  private static final Sizes LONG = new Sizes(32, 256, 1000, 4, 250, 235, 40, 10, true);

  static Sizes chosen() {
    String form = System.getProperty("armillary.soak", "short");
    return switch (form) {
      case "short" -> SHORT;
      case "middle" -> MIDDLE;
      case "long" -> LONG;
      default ->
          throw new IllegalArgumentException(
              "Cannot soak: armillary.soak is " + form + ", not short, middle or long.");
    };
  }
}
