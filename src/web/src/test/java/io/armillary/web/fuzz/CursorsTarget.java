package io.armillary.web.fuzz;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.armillary.api.dimension.FieldType;
import io.armillary.api.query.Position;
import io.armillary.api.query.Query;
import io.armillary.api.value.SkyPoint;
import io.armillary.core.expression.Moment;
import io.armillary.core.query.BoundQuery;
import io.armillary.core.query.Request;
import io.armillary.core.query.Term;
import io.armillary.core.query.TermType;
import io.armillary.store.change.FeedCursors;
import io.armillary.store.engine.QueryCursors;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Base64;
import java.util.List;

/**
 * Cursors of pages, of cross-matches and of the feed. Each input is tried as text, and as the bytes
 * under its base64.
 */
final class CursorsTarget implements FuzzTarget {
  private static final Query ORDERED =
      Query.forDataIds("exposure", "tract")
          .orderBy(
              "-exposure.exposure_time",
              "exposure.timespan.begin",
              "exposure.can_see_sky",
              "skymap.hash")
          .limit(10);
  private static final SkyPoint TARGET = SkyPoint.of(1, 2);

  private final BoundQuery paged = BoundQuery.of(Request.of(ORDERED), UNIVERSE);
  private final BoundQuery matched =
      BoundQuery.of(
          Request.of(
              Query.forDataIds("tract")
                  .crossMatch(List.of(new Position("a", TARGET, 0, null)))
                  .limit(10)),
          UNIVERSE);

  @Override
  public List<byte[]> seeds() {
    String page = QueryCursors.at(paged, CursorsTarget::value);
    String list =
        Integer.toHexString(31 + Arrays.hashCode(new double[] {TARGET.ra(), TARGET.dec()}));
    List<byte[]> seeds =
        new ArrayList<>(
            FuzzTarget.utf8(
                page,
                FeedCursors.sample(2),
                list + ".0." + QueryCursors.at(matched, CursorsTarget::value)));
    seeds.add(Base64.getUrlDecoder().decode(page));
    seeds.add(Base64.getUrlDecoder().decode(FeedCursors.sample(2).substring(1)));
    return seeds;
  }

  @Override
  public String dictionary() {
    return "c . = 0 i f t y n s h a r p -1 2147483647";
  }

  @Override
  public void read(byte[] input) throws IOException {
    String text = new String(input, UTF_8);
    String encoded = Base64.getUrlEncoder().withoutPadding().encodeToString(input);
    FuzzTarget.inEachWay(
        () -> page(text),
        () -> page(encoded),
        () -> feed(text),
        () -> feed("c" + encoded),
        () -> QueryCursors.crossMatch(matched, text));
  }

  private void page(String cursor) {
    QueryCursors.after(paged, cursor).conditions().forEach(SampleRecords::evaluate);
  }

  private static void feed(String cursor) {
    String given = FeedCursors.rewritten(cursor);
    FuzzTarget.check(
        FuzzTarget.surely(() -> FeedCursors.rewritten(given)).equals(given),
        "a cursor is read back as it was written");
  }

  private static Object value(Term term) {
    return term.type() == TermType.TIME
        ? new Moment(1)
        : SampleRecords.value(FieldType.valueOf(term.type().name()), 1);
  }
}
