package io.armillary.store.tile;

import static java.util.Objects.requireNonNull;

import com.github.benmanes.caffeine.cache.Caffeine;
import com.github.benmanes.caffeine.cache.LoadingCache;
import com.google.common.primitives.Ints;
import io.armillary.api.dimension.Dimension;
import io.armillary.api.dimension.DimensionElement;
import io.armillary.api.dimension.DimensionRecord;
import io.armillary.api.dimension.GovernorDimension;
import io.armillary.api.dimension.RecordType;
import io.armillary.api.relation.Column;
import io.armillary.api.relation.Relation;
import io.armillary.api.value.Region;
import io.armillary.store.table.ElementTable;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Divides the fields of a spatial element into its {@link LeadKey}, its region and the rest. If the
 * lead is the whole key, as for a visit, there is no rest: a {@link WholeTable} has those fields.
 */
public final class TileLayout {
  private static final LoadingCache<DimensionElement, TileLayout> KNOWN =
      Caffeine.newBuilder().executor(Runnable::run).weakKeys().softValues().build(TileLayout::new);

  private final DimensionElement element;
  private final List<Column> columns;
  private final int[] leadFields;
  private final int[] restFields;
  private final int regionField;
  private final List<Column> leadColumns;
  private final List<Column> restColumns;

  public static TileLayout of(DimensionElement element) {
    return KNOWN.get(element);
  }

  private TileLayout(DimensionElement element) {
    this.element = element;
    this.columns = new Relation.Records(element).columns();
    List<Dimension> keys = ElementTable.indexOrder(element.required());
    int governors = (int) keys.stream().takeWhile(GovernorDimension.class::isInstance).count();
    leadFields =
        keys.stream().limit(governors + 1L).mapToInt(element.required()::indexOf).toArray();
    regionField = element.recordType().indexOf(RecordType.REGION);
    restFields =
        leadIsWholeKey()
            ? new int[0]
            : IntStream.range(0, columns.size())
                .filter(field -> field != regionField && !Ints.contains(leadFields, field))
                .toArray();
    leadColumns = Arrays.stream(leadFields).mapToObj(columns::get).toList();
    restColumns = Arrays.stream(restFields).mapToObj(columns::get).toList();
  }

  public DimensionElement element() {
    return element;
  }

  public boolean leadIsWholeKey() {
    return leadFields.length == element.required().size();
  }

  public List<Column> leadColumns() {
    return leadColumns;
  }

  /** Returns the key that gives a lead its number. */
  public Column numberColumn() {
    return columns.get(leadFields[leadFields.length - 1]);
  }

  /** Returns the other columns but the region. The rest of the primary key comes first. */
  public List<Column> restColumns() {
    return restColumns;
  }

  public Column regionColumn() {
    return columns.get(regionField);
  }

  int restWidth() {
    return restFields.length;
  }

  /** Takes a record's fields, or just its key. */
  LeadKey lead(@Nullable Object[] fields) {
    Object[] values = new Object[leadFields.length];
    Arrays.setAll(values, i -> requireNonNull(fields[leadFields[i]]));
    return new LeadKey(values);
  }

  @Nullable Object rest(@Nullable Object[] fields, int column) {
    return fields[restFields[column]];
  }

  @Nullable Region region(@Nullable Object[] fields) {
    return (Region) fields[regionField];
  }

  /** Returns the key of a row of a block, as {@link DimensionRecord#key} has it. */
  List<@Nullable Object> key(RowBlock block, int run, int row) {
    @Nullable Object[] key = new Object[element.required().size()];
    for (int i = 0; i < leadFields.length; i++) {
      key[leadFields[i]] = block.lead(run).value(i);
    }
    for (int i = 0; i < key.length - leadFields.length; i++) {
      key[restFields[i]] = block.value(i, row);
    }
    return Arrays.asList(key);
  }
}
