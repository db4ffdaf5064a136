package io.armillary.store.column;

import io.armillary.api.value.Region;
import jakarta.persistence.AttributeConverter;
import org.jspecify.annotations.Nullable;

/** Holds a region as its bytes. */
public class RegionConverter implements AttributeConverter<Region, byte[]> {
  @Override
  public byte @Nullable [] convertToDatabaseColumn(@Nullable Region value) {
    return value == null ? null : value.encoded();
  }

  @Override
  public @Nullable Region convertToEntityAttribute(byte @Nullable [] bytes) {
    return bytes == null ? null : Region.decode(bytes);
  }
}
