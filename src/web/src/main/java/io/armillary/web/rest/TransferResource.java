package io.armillary.web.rest;

import com.google.common.collect.ImmutableMap;
import com.google.common.collect.Maps;
import io.armillary.api.dimension.DimensionUniverse;
import io.armillary.api.error.InvalidQueryException;
import io.armillary.api.storage.DimensionRecordStorageManager;
import io.armillary.api.storage.InsertMode;
import io.armillary.api.storage.WriteCounts;
import io.armillary.core.export.ExportFile;
import io.armillary.core.export.ExportWriter;
import io.armillary.core.export.ParquetArchive;
import io.armillary.core.query.BoundQuery;
import io.armillary.core.query.Request;
import io.armillary.core.text.ParsedValue;
import io.armillary.core.text.TextSource;
import io.armillary.ejb.service.Ingest;
import io.armillary.store.engine.QueryEngine;
import io.armillary.store.export.Exporter;
import io.armillary.web.access.Guard;
import io.armillary.web.access.Needs;
import io.armillary.web.access.Role;
import io.armillary.web.answer.AnswerSender;
import io.armillary.web.exchange.Admission;
import io.armillary.web.exchange.Exchange;
import io.armillary.web.exchange.HttpSettings;
import jakarta.enterprise.context.ApplicationScoped;
import jakarta.inject.Inject;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.POST;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.core.Context;
import jakarta.ws.rs.core.Response;
import jakarta.ws.rs.core.UriInfo;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** Butler exports and Parquet files of records, in and out. */
@Path("/")
@ApplicationScoped
public class TransferResource {
  /** The forms of an export. */
  private enum ExportFormat {
    YAML,
    PARQUET
  }

  @Inject private DimensionRecordStorageManager manager;
  @Inject private HttpSettings settings;
  @Inject private QueryEngine queries;
  @Inject private Ingest ingest;
  @Inject private Guard guard;
  @Inject private Exporter exporter;
  @Inject private Exchange exchange;
  @Inject private AnswerSender answers;
  @Inject private Admission admission;

  @POST
  @Path("import")
  @Needs(value = Role.WRITER, admitsConfined = true)
  public Response importFile(@Context UriInfo uri) throws IOException {
    InsertMode mode =
        Arguments.of(uri, "mode")
            .choice(
                "mode",
                InsertMode.SYNC,
                List.of(InsertMode.SYNC, InsertMode.REPLACE, InsertMode.SKIP_EXISTING));
    TextSource body = exchange.body();
    try (Admission.Permit unused = admission.write(body);
        ExportFile file = ExportFile.readAny(body, manager.universe(), settings.maxBodyBytes())) {

      Map<String, WriteCounts> byElement =
          ingest.loadExport(guard.author(exchange.request()), file.batches(mode));
      return exchange.reply(
          ImmutableMap.of(
              "elements",
              Maps.transformValues(byElement, RecordsResource::counts),
              "skipped",
              file.skipped()));
    }
  }

  @GET
  @Path("export")
  public Response export(@Context UriInfo uri) {
    DimensionUniverse universe = manager.universe();
    Arguments given = Arguments.of(uri, "dimensions", "where", "bind", "data_id", "format");
    boolean parquet =
        given.choice("format", ExportFormat.YAML, List.of(ExportFormat.values()))
            == ExportFormat.PARQUET;
    if (given.get("dimensions", ParsedValue::strings).isEmpty()
        && Stream.of("dimensions", "where", "bind", "data_id").anyMatch(given::has)) {
      throw new InvalidQueryException(
          "Cannot export a query that has no dimensions: name some, or give no parameter to export everything.");
    }
    BoundQuery query =
        given.has("dimensions")
            ? queries.bind(
                Request.of(QueryArguments.query(given, universe, exchange.heap())),
                exchange.notices())
            : null;
    return answers.stream(
        parquet ? "application/zip" : "application/yaml",
        out -> parquet ? new ParquetArchive(out) : new ExportWriter(out, universe),
        (cancellation, sink) -> exporter.forEachRecord(query, cancellation, sink));
  }
}
