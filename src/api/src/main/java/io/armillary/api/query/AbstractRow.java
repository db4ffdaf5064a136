package io.armillary.api.query;

import io.armillary.api.dimension.FieldSpec;
import io.armillary.api.dimension.Words;
import io.armillary.api.value.ValueJson;
import jakarta.json.bind.annotation.JsonbProperty;
import jakarta.json.bind.annotation.JsonbTypeSerializer;
import jakarta.json.bind.annotation.JsonbVisibility;
import java.io.Serializable;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** What the registry's own rows share. Not part of the stable API. */
@JsonbVisibility(ValueJson.AnnotatedOnly.class)
public abstract class AbstractRow implements Row, Serializable {
  private static final long serialVersionUID = 1L;

  @Override
  public final @Nullable Object get(String field) {
    List<FieldSpec> fields = fields();
    for (int i = 0; i < fields.size(); i++) {
      if (fields.get(i).name().equals(field)) {
        return get(i);
      }
    }
    throw new IllegalArgumentException(
        "Cannot read "
            + Words.show(field)
            + ": the answer has no such column."
            + Words.suggest(field, fields.stream().map(FieldSpec::name).toList()));
  }

  @Override
  public final String toString() {
    return IntStream.range(0, fields().size())
        .mapToObj(i -> fields().get(i).name() + ": " + get(i))
        .collect(Collectors.joining(", ", "{", "}"));
  }

  /** Returns the error of {@link #record} for a row that is not a record. */
  protected static IllegalStateException notARecord() {
    return new IllegalStateException(
        "Cannot make a record of a row: the query did not ask for records with all their fields.");
  }

  /** Puts the row's values in a stream, and nothing of the query that found it. */
  protected final Object writeReplace() {
    return RowForm.of(this);
  }

  @JsonbProperty(ValueJson.TAG)
  @JsonbTypeSerializer(ValueJson.Inline.class)
  final Map<String, ?> getJson() {
    return ValueJson.tagged("row", QuerySerializers.members(this));
  }
}
