package io.armillary.tests.structure;

import static com.tngtech.archunit.base.DescribedPredicate.not;
import static com.tngtech.archunit.core.domain.JavaClass.Predicates.resideInAPackage;
import static com.tngtech.archunit.core.domain.JavaClass.Predicates.resideInAnyPackage;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.classes;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;
import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import io.armillary.tests.process.Product;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** Holds the direction of dependencies. */
class ArchitectureTest {
  private static final JavaClasses PRODUCT =
      new ClassFileImporter()
          .importPaths(
              Stream.of("api", "core", "store", "ejb", "web", "cdi", "cli", "bench")
                  .map(module -> Product.root().resolve("src/" + module + "/target/classes"))
                  .toList());

  private static void assertUsesOnly(String module, String... others) {
    String[] forbidden =
        Stream.of("api", "core", "store", "ejb", "web", "cdi", "cli", "bench")
            .filter(other -> !other.equals(module) && !List.of(others).contains(other))
            .map(other -> "io.armillary." + other + "..")
            .toArray(String[]::new);
    noClasses()
        .that()
        .resideInAPackage("io.armillary." + module + "..")
        .should()
        .dependOnClassesThat()
        .resideInAnyPackage(forbidden)
        .check(PRODUCT);
  }

  @Test
  void modulesDependOneWay() {
    assertUsesOnly("core", "api");
    assertUsesOnly("store", "core", "api");
    assertUsesOnly("ejb", "store", "core", "api");
    assertUsesOnly("web", "ejb", "store", "core", "api");
    assertUsesOnly("cdi", "api");
    assertUsesOnly("cli", "store", "core", "api");
    assertUsesOnly("bench", "cli", "core", "api");
  }

  /** The launcher's class path has the store, but not Hibernate. */
  @Test
  void commandLineUsesTheStoreOnlyToCopy() {
    noClasses()
        .that()
        .resideInAPackage("io.armillary.cli..")
        .should()
        .dependOnClassesThat(
            resideInAnyPackage("io.armillary.store..")
                .and(not(resideInAnyPackage("..store.copy", "..store.config"))))
        .check(PRODUCT);
    noClasses()
        .that()
        .resideInAPackage("..store.copy")
        .should()
        .transitivelyDependOnClassesThat()
        .resideInAnyPackage("org.hibernate..", "net.bytebuddy..")
        .check(PRODUCT);
  }

  @Test
  void apiNeedsOnlyJavaAndJakarta() {
    classes()
        .that()
        .resideInAPackage("io.armillary.api..")
        .should()
        .onlyDependOnClassesThat()
        .resideInAnyPackage("io.armillary.api..", "java..", "jakarta..", "org.jspecify..")
        .check(PRODUCT);
  }

  @Test
  void coreKnowsNoServerOrDatabase() {
    noClasses()
        .that()
        .resideInAPackage("io.armillary.core..")
        .should()
        .dependOnClassesThat()
        .resideInAnyPackage("jakarta..", "java.sql..", "org.hibernate..")
        .check(PRODUCT);
  }

  @Test
  void storeKnowsNoContainer() {
    noClasses()
        .that()
        .resideInAPackage("io.armillary.store..")
        .should()
        .dependOnClassesThat(
            resideInAnyPackage("jakarta..", "javax.naming..", "org.eclipse.microprofile..")
                .and(not(resideInAPackage("jakarta.persistence.."))))
        .check(PRODUCT);
  }

  @Test
  void noSimpleClassNameMeansTwoThings() {
    assertThat(
            PRODUCT.stream()
                .filter(
                    type ->
                        !type.isAnonymousClass()
                            && !type.isAssignableTo("org.antlr.v4.runtime.ParserRuleContext")
                            && !type.getSimpleName().equals("package-info"))
                .map(JavaClass::getSimpleName))
        .doesNotHaveDuplicates();
  }

  @Test
  void packagesHaveNoCycles() {
    slices().matching("io.armillary.(*).(*)..").should().beFreeOfCycles().check(PRODUCT);
  }

  @Test
  void packagesAreNamedForConcepts() {
    noClasses().should().resideInAnyPackage("..util..", "..impl..", "..dto..").check(PRODUCT);
  }
}
