package io.armillary.store.entity;

import static java.util.Objects.requireNonNull;

import io.armillary.core.universe.UniverseFile;
import io.armillary.store.config.StoreSettings;
import io.armillary.store.index.SkyIndex;
import io.armillary.store.sql.SqlType;
import io.armillary.store.table.Catalog;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.TreeMap;
import java.util.jar.JarOutputStream;
import java.util.zip.ZipEntry;
import net.bytebuddy.dynamic.ClassFileLocator;

/** A registry's entities for other modules, with the converters that they name. */
public final class PublishedEntities {
  private PublishedEntities() {}

  /**
   * Writes the class files of the standard universe in the default schema, for the build.
   *
   * @param arguments the kind of sky index, then the folder to write to
   */
  public static void main(String[] arguments) throws IOException {
    Catalog standard =
        new Catalog(
            StoreSettings.DEFAULT_SCHEMA,
            UniverseFile.parse(UniverseFile.standardText()),
            SkyIndex.offline(arguments[0]),
            null);
    for (Map.Entry<String, byte[]> file : files(standard).entrySet()) {
      Path path = Path.of(arguments[1], file.getKey());
      Files.createDirectories(requireNonNull(path.getParent()));
      Files.write(path, file.getValue());
    }
  }

  public static byte[] jar(Catalog catalog) throws IOException {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (JarOutputStream jar = new JarOutputStream(bytes)) {
      for (Map.Entry<String, byte[]> file : files(catalog).entrySet()) {
        jar.putNextEntry(new ZipEntry(file.getKey()));
        jar.write(file.getValue());
      }
    }
    return bytes.toByteArray();
  }

  private static Map<String, byte[]> files(Catalog catalog) {
    Map<String, byte[]> classes =
        new TreeMap<>(new EntityGenerator(catalog, EntityGenerator.Audience.MODULES).classFiles());
    for (SqlType type : SqlType.values()) {
      type.converter()
          .ifPresent(
              converter ->
                  classes.put(
                      converter.getName(), ClassFileLocator.ForClassLoader.read(converter)));
    }
    Map<String, byte[]> files = new TreeMap<>();
    classes.forEach((name, bytes) -> files.put(name.replace('.', '/') + ".class", bytes));
    return files;
  }
}
