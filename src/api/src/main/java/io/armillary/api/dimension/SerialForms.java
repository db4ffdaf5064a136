package io.armillary.api.dimension;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InvalidObjectException;
import java.io.ObjectInputFilter;
import java.io.ObjectInputStream;
import java.io.ObjectOutputStream;
import java.io.Serializable;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.zip.DeflaterOutputStream;
import java.util.zip.InflaterInputStream;

/**
 * What stands in a stream for a universe and its parts.
 *
 * <p>A stream holds each universe's definition once, so it can be read in a JVM that has no
 * registry. The parts are written by name, and looked up in the reader's universe.
 */
final class SerialForms {
  private SerialForms() {}

  /** A definition, serialized and then deflated, since most of it is text. */
  @SuppressWarnings(
      "ArrayRecordComponent") // A form is never compared, and its array never leaves it.
  record UniverseForm(byte[] deflated) implements Serializable {
    private static final int MAX_INFLATED_BYTES = 16 << 20;

    /** The inner stream is out of sight of a filter on the outer one, so it has its own. */
    private static final ObjectInputFilter DEFINITIONS_ONLY =
        ObjectInputFilter.Config.createFilter(
            "maxdepth=20;maxarray=100000;"
                + "!io.armillary.api.dimension.SerialForms*;io.armillary.api.dimension.*;"
                + "java.lang.Enum;java.lang.Object;java.util.CollSer;java.util.ImmutableCollections$*;!*");

    static UniverseForm of(UniverseDefinition definition) throws IOException {
      ByteArrayOutputStream bytes = new ByteArrayOutputStream();
      try (ObjectOutputStream out = new ObjectOutputStream(new DeflaterOutputStream(bytes))) {
        out.writeObject(definition);
      }
      return new UniverseForm(bytes.toByteArray());
    }

    private Object readResolve() throws InvalidObjectException {
      return rebuild(() -> DimensionUniverse.of(definition()));
    }

    private UniverseDefinition definition() throws IOException, ClassNotFoundException {
      try (InflaterInputStream inflated =
              new InflaterInputStream(new ByteArrayInputStream(deflated));
          ObjectInputStream in =
              new ObjectInputStream(
                  new ByteArrayInputStream(inflated.readNBytes(MAX_INFLATED_BYTES)))) {
        in.setObjectInputFilter(DEFINITIONS_ONLY);
        return (UniverseDefinition) in.readObject();
      }
    }
  }

  record ElementForm(DimensionUniverse universe, String name) implements Serializable {
    private Object readResolve() throws InvalidObjectException {
      return rebuild(() -> universe.element(name));
    }
  }

  record RecordTypeForm(DimensionElement element) implements Serializable {
    private Object readResolve() throws InvalidObjectException {
      return rebuild(() -> element.recordType());
    }
  }

  record GroupForm(DimensionUniverse universe, List<String> required) implements Serializable {
    private Object readResolve() throws InvalidObjectException {
      return rebuild(() -> universe.group(required));
    }
  }

  /** Builds an object from what a stream held, and reports a refusal as serialization expects. */
  static Object rebuild(Callable<Object> factory) throws InvalidObjectException {
    try {
      return factory.call();
    } catch (Exception e) {
      InvalidObjectException invalid = new InvalidObjectException(e.getMessage());
      invalid.initCause(e);
      throw invalid;
    }
  }

  /** Returns the error for a stream that holds an object's own fields in place of its form. */
  static InvalidObjectException bypassed() {
    return new InvalidObjectException("Cannot read a part of a universe from its fields.");
  }
}
