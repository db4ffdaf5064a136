package io.armillary.store.column;

import io.armillary.api.value.Hash;
import jakarta.persistence.AttributeConverter;
import org.jspecify.annotations.Nullable;

/** Holds a hash as its bytes. */
public class HashConverter implements AttributeConverter<Hash, byte[]> {
  @Override
  public byte @Nullable [] convertToDatabaseColumn(@Nullable Hash value) {
    return value == null ? null : value.bytes();
  }

  @Override
  public @Nullable Hash convertToEntityAttribute(byte @Nullable [] bytes) {
    return bytes == null ? null : Hash.of(bytes);
  }
}
