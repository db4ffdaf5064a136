package io.armillary.store.engine;

import static java.util.Objects.requireNonNull;

import io.armillary.api.dimension.DataCoordinate;
import io.armillary.api.dimension.Dimension;
import io.armillary.api.dimension.DimensionRecord;
import io.armillary.api.dimension.FieldSpec;
import io.armillary.api.query.AbstractRow;
import io.armillary.api.query.Position;
import io.armillary.api.query.Row;
import io.armillary.api.relation.Column;
import io.armillary.core.query.Answer;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Makes the rows of one answer from projected values. */
final class AnswerRows {
  private final Projection projection;
  private final Answer answer;
  private final @Nullable List<Position> positions;
  private final int[] shown;
  private final boolean isRecord;

  AnswerRows(Projection projection) {
    this.projection = projection;
    this.answer = projection.query().answer();
    this.positions = projection.query().positions();
    this.shown = answer.columns().stream().mapToInt(projection::indexOf).toArray();
    this.isRecord =
        answer.element() != null && answer.columns().equals(Answer.of(answer.element()).columns());
  }

  Row of(@Nullable Object[] values, Map<String, DimensionRecord> records) {
    return new AnswerRow(values, records);
  }

  private final class AnswerRow extends AbstractRow {
    private final @Nullable Object[] values;
    private final Map<String, DimensionRecord> records;

    AnswerRow(@Nullable Object[] values, Map<String, DimensionRecord> records) {
      this.values = values;
      this.records = records;
    }

    @Override
    public List<FieldSpec> fields() {
      return answer.fields();
    }

    @Override
    public @Nullable Object get(int index) {
      if (positions == null) {
        return values[shown[index]];
      }
      return index == 0
          ? positions.get(((Long) requireNonNull(values[0])).intValue()).name()
          : values[shown[index - 1]];
    }

    @Override
    public DataCoordinate dataId() {
      Map<String, @Nullable Object> keys = new HashMap<>();
      for (Dimension dimension : answer.group().dimensions()) {
        int index = projection.indexOf(new Column.Key(dimension));
        keys.put(dimension.name(), index < 0 ? null : values[index]);
      }
      return DataCoordinate.of(answer.group(), keys);
    }

    @Override
    public DimensionRecord record() {
      if (!isRecord) {
        throw notARecord();
      }
      @Nullable Object[] fields = new Object[shown.length];
      Arrays.setAll(fields, i -> values[shown[i]]);
      return requireNonNull(answer.element()).recordType().ofValues(fields);
    }

    @Override
    public Map<String, DimensionRecord> records() {
      return records;
    }
  }
}
