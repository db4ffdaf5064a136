package io.armillary.web.rest;

import com.google.common.collect.ImmutableMap;
import io.armillary.api.dimension.DataCoordinate;
import io.armillary.api.dimension.DimensionElement;
import io.armillary.api.dimension.DimensionRecord;
import io.armillary.api.dimension.DimensionUniverse;
import io.armillary.api.error.InvalidRecordException;
import io.armillary.api.error.NotInsertableException;
import io.armillary.api.query.DimensionQueries;
import io.armillary.api.query.ExpandedDataId;
import io.armillary.api.storage.DimensionRecordStorage;
import io.armillary.api.storage.DimensionRecordStorageManager;
import io.armillary.api.storage.InsertMode;
import io.armillary.api.storage.SyncOutcome;
import io.armillary.api.storage.WriteCounts;
import io.armillary.core.record.Batch;
import io.armillary.core.record.FieldValues;
import io.armillary.core.record.RecordReader;
import io.armillary.core.text.FileEntry;
import io.armillary.core.text.Json;
import io.armillary.core.text.Messages;
import io.armillary.core.text.ParsedValue;
import io.armillary.core.text.TextSource;
import io.armillary.ejb.service.Ingest;
import io.armillary.web.access.Guard;
import io.armillary.web.access.Needs;
import io.armillary.web.access.Role;
import io.armillary.web.answer.AnswerSender;
import io.armillary.web.exchange.Admission;
import io.armillary.web.exchange.Exchange;
import io.armillary.web.exchange.UserInput;
import jakarta.enterprise.context.ApplicationScoped;
import jakarta.inject.Inject;
import jakarta.ws.rs.POST;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.PathParam;
import jakarta.ws.rs.core.Context;
import jakarta.ws.rs.core.Response;
import jakarta.ws.rs.core.UriInfo;
import java.util.List;
import java.util.Map;

/** Records by their keys. */
@Path("/")
@ApplicationScoped
public class RecordsResource {
  @Inject private DimensionRecordStorageManager manager;
  @Inject private DimensionQueries queries;
  @Inject private Ingest ingest;
  @Inject private Guard guard;
  @Inject private Exchange exchange;
  @Inject private AnswerSender answers;
  @Inject private Admission admission;

  @POST
  @Path("records/{element}")
  @Needs(value = Role.WRITER, admitsConfined = true)
  public Response insert(@PathParam("element") String name, @Context UriInfo uri) {
    DimensionElement element = writable(name);
    InsertMode mode =
        Arguments.of(uri, "mode").choice("mode", InsertMode.INSERT, List.of(InsertMode.values()));
    TextSource body = exchange.body();
    try (Admission.Permit unused = admission.write(body)) {
      Batch batch =
          new Batch(
              element, new RecordReader(element).records(body, exchange.notices()::add), mode);
      return exchange.reply(counts(ingest.load(guard.author(exchange.request()), batch)));
    }
  }

  @POST
  @Path("records/{element}/sync")
  @Needs(value = Role.WRITER, admitsConfined = true)
  public Response sync(@PathParam("element") String name, @Context UriInfo uri) {
    DimensionElement element = writable(name);
    boolean update = Arguments.of(uri, "update").get("update", ParsedValue::flag);
    DimensionRecord record = new RecordReader(element).read(onlyEntry(), 1);
    try (Admission.Permit unused = admission.write()) {
      SyncOutcome outcome = ingest.sync(guard.author(exchange.request()), record, update);
      return exchange.reply(
          outcome instanceof SyncOutcome.Updated updated
              ? ImmutableMap.of("outcome", "updated", "old", updated.oldValues())
              : Map.of(
                  "outcome", outcome instanceof SyncOutcome.Inserted ? "inserted" : "unchanged"));
    }
  }

  @POST
  @Path("records/{element}/fetch")
  public Response fetch(@PathParam("element") String name) {
    DimensionRecordStorage storage = manager.storage(name);
    List<DataCoordinate> ids =
        UserInput.read(
            "the data IDs",
            () ->
                QueryArguments.items(Json.read(exchange.bodyToKeep())).stream()
                    .map(
                        id ->
                            DataCoordinate.of(
                                storage.element().minimalGroup(),
                                FieldValues.keys(manager.universe(), id)))
                    .toList());
    return answers.value(cancellation -> Map.of("rows", storage.fetch(ids)));
  }

  @POST
  @Path("expand")
  public Response expand() {
    DimensionUniverse universe = manager.universe();
    DataCoordinate id =
        UserInput.read(
            "the data ID",
            () ->
                DataCoordinate.of(
                    universe, FieldValues.keys(universe, Json.read(exchange.bodyToKeep()))));
    return answers.value(
        cancellation -> {
          ExpandedDataId expanded = queries.expand(id);
          return ImmutableMap.of(
              "data_id", expanded.dataId().values(), "records", expanded.records());
        });
  }

  static Map<String, Long> counts(WriteCounts counts) {
    return ImmutableMap.of(
        "inserted",
        counts.inserted(),
        "replaced",
        counts.replaced(),
        "unchanged",
        counts.unchanged());
  }

  private FileEntry onlyEntry() {
    try {
      return FileEntry.of(1, Json.read(exchange.bodyToKeep()).value());
    } catch (IllegalArgumentException e) {
      throw new InvalidRecordException(Messages.cannot("read the record", e), e);
    }
  }

  /** Refuses at once what the storage would refuse only after a body that may be long. */
  private DimensionElement writable(String name) {
    DimensionElement element = manager.universe().element(name);
    if (!element.hasOwnTable()) {
      throw new NotInsertableException(
          "Cannot write "
              + element
              + ": its records are "
              + element
                  .viewOf()
                  .map(target -> "the values that " + target + " implies.")
                  .orElse("computed."));
    }
    return element;
  }
}
