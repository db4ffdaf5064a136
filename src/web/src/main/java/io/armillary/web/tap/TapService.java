package io.armillary.web.tap;

import com.google.common.collect.Maps;
import com.google.common.io.ByteSource;
import io.armillary.api.dimension.DimensionUniverse;
import io.armillary.api.dimension.Words;
import io.armillary.api.error.InvalidQueryException;
import io.armillary.core.format.AnswerHeading;
import io.armillary.core.format.AnswerWriter;
import io.armillary.core.notice.Notices;
import io.armillary.core.tap.ExampleQueries;
import io.armillary.core.tap.ObservationMapping;
import io.armillary.core.tap.ObservationModel;
import io.armillary.core.tap.PublishedTable;
import io.armillary.core.tap.RegistryTables;
import io.armillary.core.tap.TapSchema;
import io.armillary.core.tap.UploadedTables;
import io.armillary.core.text.TextSource;
import io.armillary.ejb.registry.RegistryBean;
import io.armillary.store.adql.AdqlAnswer;
import io.armillary.store.adql.AdqlEngine;
import io.armillary.store.config.StoreSettings;
import io.armillary.store.engine.QueryEngine;
import io.armillary.store.job.Job;
import io.armillary.store.job.Jobs;
import io.armillary.store.sql.Cancellation;
import io.armillary.store.table.Catalog;
import io.armillary.web.exchange.Admission;
import io.armillary.web.exchange.HeapShare;
import jakarta.annotation.PostConstruct;
import jakarta.enterprise.context.ApplicationScoped;
import jakarta.inject.Inject;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Knows the published tables, and prepares queries of them. */
@ApplicationScoped
public class TapService {
  private static final Pattern LANGUAGES = Pattern.compile("(?i)\\s*ADQL(-2\\.[01])?\\s*");

  /** The tables, which change only when the universe grows. */
  private record Published(DimensionUniverse universe, List<PublishedTable> tables) {}

  @Inject private Catalog catalog;
  @Inject private QueryEngine queries;
  @Inject private StoreSettings settings;
  @Inject private Jobs jobs;
  @Inject private Admission admission;
  private AdqlEngine engine;
  private ObservationMapping mapping = ObservationMapping.NONE;
  private volatile @Nullable Published published;

  @PostConstruct
  void makeEngine() {
    engine = new AdqlEngine(queries);
  }

  /** Checks the mapping, so that a bad one fails the deployment, and begins to run jobs. */
  public void start() {
    RegistryBean.reportingFailure(
        () -> {
          mapping =
              settings
                  .tapMapping()
                  .map(TextSource::of)
                  .map(ObservationMapping::read)
                  .orElse(ObservationMapping.NONE);
          return tables();
        });
    jobs.startRunning(this::runJob);
  }

  public List<ObservationModel> models() {
    return mapping.models();
  }

  public List<PublishedTable> tables() {
    DimensionUniverse universe = catalog.universe();
    Published known = published;
    if (known == null || !known.universe().equals(universe)) {
      List<PublishedTable> tables = new ArrayList<>(RegistryTables.of(universe));
      tables.addAll(mapping.views(tables));
      known = new Published(universe, TapSchema.describing(tables));
      published = known;
    }
    return known.tables();
  }

  public List<ExampleQueries.NamedQuery> examples() {
    List<PublishedTable> tables = tables();
    try (Admission.Permit unused = admission.query()) {
      return ExampleQueries.of(
          tables,
          adql -> {
            List<Double> numbers = new ArrayList<>();
            engine
                .prepare(adql, tables)
                .run(
                    1,
                    new Cancellation(),
                    row ->
                        Stream.of(row)
                            .forEach(
                                cell ->
                                    numbers.add(
                                        ((Number) Objects.requireNonNull(cell)).doubleValue())));
            return numbers;
          });
    }
  }

  /**
   * Reads a query and its uploads.
   *
   * @throws InvalidQueryException for a fault in either
   */
  TapQuery prepare(TapParameters given, Map<String, TextSource> files, Notices notices) {
    given
        .get("REQUEST")
        .filter(request -> !request.equalsIgnoreCase("doQuery"))
        .ifPresent(
            request -> {
              throw TapParameters.mustBe("REQUEST", "doQuery", request);
            });
    given
        .get("LANG")
        .filter(LANGUAGES.asMatchPredicate().negate())
        .ifPresent(
            language -> {
              throw new InvalidQueryException(
                  "Cannot use the unknown query language "
                      + Words.show(language)
                      + ": LANG must be ADQL.");
            });
    String adql =
        given
            .get("QUERY")
            .orElseThrow(
                () ->
                    new InvalidQueryException(
                        "Cannot query: give the ADQL as the parameter QUERY."));
    ResultFormat format =
        given
            .get("RESPONSEFORMAT")
            .or(() -> given.get("FORMAT"))
            .map(ResultFormat::named)
            .orElse(ResultFormat.ALL.get(0));
    long maxRows = given.number("MAXREC", 0).orElse(Long.MAX_VALUE);
    HeapShare room = admission.heap();
    try {
      AdqlAnswer answer = engine.prepare(adql, withUploads(files, room, notices));
      return new TapQuery(
          answer,
          format,
          new AnswerHeading(answer.columns(), Map.of("QUERY", adql), notices, maxRows),
          room);
    } catch (RuntimeException | Error e) {
      room.close();
      throw e;
    }
  }

  private List<PublishedTable> withUploads(
      Map<String, TextSource> files, HeapShare room, Notices notices) {
    if (files.isEmpty()) {
      return tables();
    }
    List<PublishedTable> all = new ArrayList<>(tables());
    UploadedTables uploads = new UploadedTables(notices);
    room.readTables(files.values(), 0);
    files.forEach((name, file) -> all.add(uploads.read(name, file)));
    room.keepOfTables(uploads.heapBytes());
    return all;
  }

  private String runJob(
      Job job, Function<String, ByteSource> uploads, Cancellation cancellation, OutputStream result)
      throws IOException {
    TapParameters given = TapParameters.of(job);
    Map<String, TextSource> files =
        Maps.toMap(given.uploads().keySet(), name -> new TextSource(uploads.apply(name), null));
    try (TapQuery query = prepare(given, files, new Notices())) {
      AnswerWriter<@Nullable Object[]> writer = query.open(result);
      try {
        query.run(
            cancellation,
            row -> {
              try {
                writer.write(row);
              } catch (IOException e) {
                throw new UncheckedIOException(e);
              }
            });
        writer.finish();
      } finally {
        writer.discard();
      }
      return query.format().mediaType();
    }
  }
}
