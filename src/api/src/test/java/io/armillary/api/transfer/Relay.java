package io.armillary.api.transfer;

import io.armillary.api.dimension.DimensionRecord;
import io.armillary.api.dimension.Library;
import java.io.IOException;
import java.io.ObjectInputStream;
import java.io.ObjectOutputStream;
import java.util.List;

/** Runs in a second JVM, where it reads a list before it has built any universe of its own. */
final class Relay {
  private Relay() {}

  /** Answers with the list, and with whether its first record is of this JVM's own universe. */
  public static void main(String[] arguments) throws IOException, ClassNotFoundException {
    List<?> values = (List<?>) new ObjectInputStream(System.in).readObject();
    DimensionRecord record = (DimensionRecord) values.get(0);
    try (ObjectOutputStream out = new ObjectOutputStream(System.out)) {
      out.writeObject(List.of(values, record.element().equals(Library.UNIVERSE.element("plate"))));
    }
  }
}
