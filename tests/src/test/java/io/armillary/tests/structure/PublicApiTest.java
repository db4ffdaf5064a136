package io.armillary.tests.structure;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.common.reflect.ClassPath;
import io.armillary.api.dimension.Words;
import io.armillary.tests.process.Product;
import java.io.IOException;
import java.lang.reflect.Executable;
import java.lang.reflect.Field;
import java.lang.reflect.Modifier;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** Compares the Java API with its record, from which no line may ever be removed. */
class PublicApiTest {
  private static final Path RECORD =
      Product.root().resolve("tests/src/test/resources/released/java-api.txt");

  @Test
  void apiIsAsRecorded() throws IOException {
    List<String> now =
        ClassPath.from(getClass().getClassLoader()).getAllClasses().stream()
            .filter(found -> found.getName().startsWith("io.armillary.api."))
            .<Class<?>>map(ClassPath.ClassInfo::load)
            .filter(type -> isOffered(type.getModifiers()) && type != Words.class)
            .flatMap(PublicApiTest::describe)
            .map(line -> line.replaceAll("(io\\.armillary\\.api|java\\.lang|java\\.util)\\.", ""))
            .sorted()
            .distinct()
            .toList();
    Files.write(Product.root().resolve("tests/target/java-api.txt"), now);
    List<String> recorded = Files.readAllLines(RECORD);
    assertThat(now).as("what a release offered must stay").containsAll(recorded);
    assertThat(recorded)
        .as("add what is new from tests/target/java-api.txt to %s", RECORD)
        .containsAll(now);
  }

  private static boolean isOffered(int modifiers) {
    return Modifier.isPublic(modifiers) || Modifier.isProtected(modifiers);
  }

  private static Stream<String> describe(Class<?> type) {
    Stream<String> parents =
        Stream.concat(
                Stream.ofNullable(type.getGenericSuperclass()),
                Stream.of(type.getGenericInterfaces()))
            .map(java.lang.reflect.Type::getTypeName)
            .filter(name -> !name.matches(".*\\.(Object|BaseElement)"))
            .map(name -> type.getName() + " is " + name);
    Stream<String> code =
        Stream.<Executable>concat(
                Stream.of(type.getDeclaredConstructors()), Stream.of(type.getDeclaredMethods()))
            .filter(
                member ->
                    isOffered(member.getModifiers())
                        && !member.isSynthetic()
                        && !member.getName().matches("equals|hashCode|toString"))
            .map(Executable::toGenericString);
    Stream<String> fields =
        Stream.of(type.getDeclaredFields())
            .filter(field -> isOffered(field.getModifiers()))
            .map(field -> field.toGenericString() + constant(field));
    return Stream.of(Stream.of(type.toGenericString()), parents, code, fields)
        .flatMap(lines -> lines);
  }

  /** A caller's class holds its own copy of a constant, so its value is part of the API. */
  private static String constant(Field field) {
    try {
      return field.getType() == String.class || field.getType().isPrimitive()
          ? " = " + field.get(null)
          : "";
    } catch (IllegalAccessException e) {
      throw new AssertionError(e);
    }
  }
}
