package io.armillary.api.value;

import jakarta.json.bind.annotation.JsonbProperty;
import jakarta.json.bind.annotation.JsonbTypeDeserializer;
import jakarta.json.bind.annotation.JsonbTypeSerializer;
import jakarta.json.bind.annotation.JsonbVisibility;
import java.io.InvalidObjectException;
import java.io.Serializable;
import java.util.Arrays;
import java.util.HexFormat;
import org.jspecify.annotations.Nullable;

/** The bytes of a digest, ordered as unsigned values. */
@JsonbTypeSerializer(ValueSerializers.OfHash.class)
@JsonbTypeDeserializer(ValueDeserializers.ToHash.class)
@JsonbVisibility(ValueJson.AnnotatedOnly.class)
public final class Hash implements Comparable<Hash>, Serializable {
  private static final long serialVersionUID = 1L;

  private final byte[] bytes;

  private Hash(byte[] bytes) {
    this.bytes = bytes;
  }

  /** Returns the hash that holds a copy of some bytes. */
  public static Hash of(byte[] bytes) {
    return new Hash(bytes.clone());
  }

  /**
   * Reads hex digits, in either case.
   *
   * @throws IllegalArgumentException if the text is not pairs of hex digits
   */
  public static Hash fromHex(String hex) {
    try {
      return new Hash(HexFormat.of().parseHex(hex));
    } catch (IllegalArgumentException e) {
      throw new IllegalArgumentException("a hash is written as pairs of hex digits", e);
    }
  }

  public byte[] bytes() {
    return bytes.clone();
  }

  public int length() {
    return bytes.length;
  }

  @Override
  public int compareTo(Hash other) {
    return Arrays.compareUnsigned(bytes, other.bytes);
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof Hash hash && Arrays.equals(bytes, hash.bytes);
  }

  @Override
  public int hashCode() {
    return Arrays.hashCode(bytes);
  }

  /** Returns the bytes in lower-case hex. */
  @Override
  public String toString() {
    return HexFormat.of().formatHex(bytes);
  }

  /** Copies the bytes, since another object of the stream may share the array. */
  private Object readResolve() throws InvalidObjectException {
    if (bytes == null) {
      throw new InvalidObjectException("Cannot read a hash: it has no bytes.");
    }
    return of(bytes);
  }

  @JsonbProperty
  String getHex() {
    return toString();
  }
}
