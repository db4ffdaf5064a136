package io.armillary.api.transfer;

import static io.armillary.api.transfer.Examples.BOX;
import static io.armillary.api.transfer.Examples.DATA_ID;
import static io.armillary.api.transfer.Examples.PLATE;
import static io.armillary.api.transfer.Examples.QUERY;
import static io.armillary.api.transfer.Examples.RECORD;
import static io.armillary.api.transfer.Examples.UNIVERSE;
import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.armillary.api.dimension.DataCoordinate;
import io.armillary.api.dimension.DimensionRecord;
import io.armillary.api.dimension.DimensionUniverse;
import io.armillary.api.dimension.UniverseDefinition;
import io.armillary.api.query.ExpandedDataId;
import io.armillary.api.query.Explanation;
import io.armillary.api.query.Page;
import io.armillary.api.query.Position;
import io.armillary.api.query.Query;
import io.armillary.api.query.Row;
import io.armillary.api.relation.Column;
import io.armillary.api.relation.Relation;
import io.armillary.api.storage.RecordsInserted;
import io.armillary.api.storage.SyncOutcome;
import io.armillary.api.storage.TableSpec;
import io.armillary.api.storage.VersionTuple;
import io.armillary.api.storage.WriteCounts;
import io.armillary.api.value.Hash;
import io.armillary.api.value.Region;
import io.armillary.api.value.Timespan;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.File;
import java.io.IOException;
import java.io.InputStream;
import java.io.InvalidObjectException;
import java.io.ObjectInputStream;
import java.io.ObjectOutputStream;
import java.io.OutputStream;
import java.lang.ref.WeakReference;
import java.nio.file.Path;
import java.util.Base64;
import java.util.BitSet;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.UnaryOperator;
import java.util.stream.LongStream;
import java.util.zip.DeflaterOutputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

class SerializationTest {
  static List<Object> values() {
    return List.of(
        RECORD,
        DATA_ID,
        UNIVERSE,
        PLATE,
        UNIVERSE.element("site"),
        UNIVERSE.element("place"),
        UNIVERSE.element("htm1"),
        PLATE.recordType(),
        UNIVERSE.group("plate", "shelf"),
        BOX,
        Region.fromPos("CIRCLE 1 2 3"),
        Region.fromPos("POLYGON 0 0 1 0 0 1"),
        new Timespan(Timespan.NO_BEGIN, 5),
        Hash.fromHex("00ff"),
        Position.of("M31", 10.68, 41.27),
        new ExpandedDataId(DATA_ID, Map.of("plate", RECORD)),
        new Explanation(List.of("why"), List.of("how")),
        new SyncOutcome.Inserted(),
        new SyncOutcome.Updated(Collections.singletonMap("region", null)),
        new WriteCounts(1, 2, 3),
        new RecordsInserted(PLATE, List.of(RECORD)),
        new VersionTuple(1, 0, 0),
        new TableSpec("sky", "plate", PLATE.recordType().fields(), List.of("id")),
        new Relation.Records(PLATE).select(Column.of(PLATE, "id"), Set.of(1L)));
  }

  @ParameterizedTest
  @MethodSource("values")
  void valueComesBackEqual(Object value) throws Exception {
    assertThat(read(write(value)))
        .isEqualTo(value)
        .hasSameHashCodeAs(value)
        .hasToString(value.toString());
  }

  @Test
  void queryComesBackWithEveryPart() throws Exception {
    for (Query query : List.of(QUERY, Query.forRecords("plate"))) {
      assertThat(read(write(query)))
          .usingRecursiveComparison()
          .withEqualsForType(DataCoordinate::equals, DataCoordinate.class)
          .isEqualTo(query);
    }
  }

  @Test
  void dataIdKeepsItsImpliedKeys() throws Exception {
    assertThat(((DataCoordinate) read(write(DATA_ID))).get("glass")).isEqualTo("103a-E");
  }

  @Test
  void pageCopiesRowsThatAreNotSerializable() throws Exception {
    Page page = (Page) read(write(new Page(List.of(Examples.row(RECORD)), Optional.of("cursor"))));
    Row row = page.rows().get(0);
    assertThat(page.next()).contains("cursor");
    assertThat(row.record()).isEqualTo(RECORD);
    assertThat(row.dataId()).isEqualTo(DATA_ID);
    assertThat(row.get("region")).isEqualTo(BOX);
  }

  @Test
  void jvmWithNoUniverseAndNoJakartaClassesReadsValuesAsItsOwn() throws Exception {
    String classPath = location(DimensionRecord.class) + File.pathSeparator + location(Relay.class);
    Process relay =
        new ProcessBuilder(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "-cp",
                classPath,
                Relay.class.getName())
            .start();
    try (OutputStream in = relay.getOutputStream()) {
      in.write(write(values()));
    }
    byte[] answer = relay.getInputStream().readAllBytes();
    assertThat(relay.waitFor())
        .as(new String(relay.getErrorStream().readAllBytes(), ISO_8859_1))
        .isZero();
    assertThat(read(answer)).isEqualTo(List.of(values(), true));
  }

  /** Sessions and queues outlive an upgrade, so this stream must stay readable. */
  @Test
  void streamOfTheFirstSerializableReleaseIsStillRead() throws Exception {
    try (InputStream text = getClass().getResourceAsStream("first-stream.base64")) {
      List<?> stored = (List<?>) read(Base64.getMimeDecoder().decode(text.readAllBytes()));
      assertThat(values()).containsAll((List<?>) stored.get(0));
      assertThat(((Query) stored.get(1)).dataIds()).contains(List.of(DATA_ID));
    }
  }

  @Test
  void streamHoldsTheUniverseOnlyOnce() throws IOException {
    int one = write(List.of(RECORD)).length;
    int thousand = write(LongStream.range(0, 1000).mapToObj(Examples::plate).toList()).length;
    assertThat(one).isLessThan(2000);
    assertThat(thousand - one).isLessThan(1000 * 80);
  }

  @Test
  void recordOfAnotherUniverseStaysApart() throws Exception {
    DimensionRecord other = version(2).element("plate").recordType().of(RECORD.toMap());
    assertThat(read(write(other))).isEqualTo(other).isNotEqualTo(RECORD);
  }

  @Test
  void universeThatNothingUsesIsNotKept() throws InterruptedException {
    WeakReference<DimensionUniverse> unused = new WeakReference<>(version(3));
    for (int tries = 0; tries < 100 && unused.get() != null; tries++) {
      System.gc();
      Thread.sleep(10);
    }
    assertThat(unused.get()).isNull();
  }

  @Test
  void recordIsCheckedWhenRead() {
    assertRefused(RECORD, "103a-E", "103a-E, the red one", "glass has a length of 19");
    assertRefused(RECORD, "plate", "plait", "Cannot find an element named 'plait'");
  }

  @Test
  void dataIdIsCheckedWhenRead() {
    assertRefused(DATA_ID, "Palomar", 7L, "site must be of type string");
  }

  @Test
  void regionIsCheckedWhenRead() {
    assertRefused(BOX, BOX.encoded(), new byte[] {'b', 0}, "an encoded box has 33 bytes");
  }

  @Test
  void queryIsCheckedWhenRead() {
    assertRefused(QUERY, "plate IN (:ids)", null, "Cannot read a query");
    assertRefused(QUERY, QUERY.binds(), null, "Cannot read a query");
  }

  @Test
  void definitionOfAUniverseMayHoldNoOtherClass() throws IOException {
    ByteArrayOutputStream deflated = new ByteArrayOutputStream();
    try (OutputStream out = new DeflaterOutputStream(deflated)) {
      out.write(write(new BitSet()));
    }
    assertThatThrownBy(
            () ->
                read(
                    write(
                        UNIVERSE,
                        object -> object instanceof byte[] ? deflated.toByteArray() : object)))
        .isInstanceOf(InvalidObjectException.class)
        .hasMessageContaining("REJECTED");
  }

  private static void assertRefused(Object value, Object part, Object replacement, String why) {
    assertThatThrownBy(
            () ->
                read(
                    write(
                        value, object -> Objects.deepEquals(object, part) ? replacement : object)))
        .isInstanceOf(InvalidObjectException.class)
        .hasMessageContaining(why);
  }

  private static DimensionUniverse version(int version) {
    UniverseDefinition library = UNIVERSE.definition();
    return DimensionUniverse.of(
        new UniverseDefinition(
            library.namespace(),
            version,
            library.commonSkyPix(),
            library.skyPixSystems(),
            library.elements(),
            library.families()));
  }

  private static Path location(Class<?> type) throws Exception {
    return Path.of(type.getProtectionDomain().getCodeSource().getLocation().toURI());
  }

  static byte[] write(Object value) throws IOException {
    return write(value, UnaryOperator.identity());
  }

  /** Serializes a value with some of its parts replaced, as a damaged stream would have them. */
  private static byte[] write(Object value, UnaryOperator<Object> damage) throws IOException {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (ObjectOutputStream out =
        new ObjectOutputStream(bytes) {
          {
            enableReplaceObject(true);
          }

          @Override
          protected Object replaceObject(Object part) {
            return damage.apply(part);
          }
        }) {
      out.writeObject(value);
    }
    return bytes.toByteArray();
  }

  static Object read(byte[] bytes) throws IOException, ClassNotFoundException {
    return new ObjectInputStream(new ByteArrayInputStream(bytes)).readObject();
  }
}
