package io.armillary.api.transfer;

import io.armillary.api.dimension.DataCoordinate;
import io.armillary.api.dimension.DimensionElement;
import io.armillary.api.dimension.DimensionRecord;
import io.armillary.api.dimension.DimensionUniverse;
import io.armillary.api.dimension.FieldSpec;
import io.armillary.api.dimension.Library;
import io.armillary.api.query.Position;
import io.armillary.api.query.Query;
import io.armillary.api.query.Row;
import io.armillary.api.value.Region;
import io.armillary.api.value.SkyPoint;
import java.util.List;
import java.util.Map;

/** Values of the library's universe, to write and read back. */
final class Examples {
  static final DimensionUniverse UNIVERSE = Library.UNIVERSE;
  static final DimensionElement PLATE = UNIVERSE.element("plate");
  static final Region BOX = Region.box(0, 360, -90, 90);
  static final DimensionRecord RECORD = plate(Long.MAX_VALUE);
  static final DataCoordinate DATA_ID = RECORD.dataId();
  static final Query QUERY =
      Query.forDataIds("plate")
          .where("plate IN (:ids)")
          .bind("ids", List.of(1, 2))
          .dataId(Map.of("site", "Palomar"))
          .within(List.of(DATA_ID))
          .crossMatch(List.of(new Position("origin", SkyPoint.of(0, 0), 0.5, 1L)))
          .orderBy("-plate")
          .fields("plate")
          .limit(7)
          .withRecords();

  private Examples() {}

  static DimensionRecord plate(long id) {
    return PLATE
        .recordType()
        .of(
            Map.of(
                "site",
                "Palomar",
                "id",
                id,
                "glass",
                "103a-E",
                "seconds",
                Double.NaN,
                "region",
                BOX));
  }

  /** Returns a row that is not serializable itself, as a module's own might be. */
  static Row row(DimensionRecord record) {
    return new Row() {
      @Override
      public List<FieldSpec> fields() {
        return record.element().recordType().fields();
      }

      @Override
      public Object get(int index) {
        return record.get(index);
      }

      @Override
      public Object get(String field) {
        return record.get(field);
      }

      @Override
      public DataCoordinate dataId() {
        return record.dataId();
      }

      @Override
      public DimensionRecord record() {
        return record;
      }

      @Override
      public Map<String, DimensionRecord> records() {
        return Map.of();
      }
    };
  }
}
