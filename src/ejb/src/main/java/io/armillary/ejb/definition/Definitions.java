package io.armillary.ejb.definition;

import io.armillary.api.definition.DefinitionKind;
import io.armillary.api.definition.GovernorObject;
import io.armillary.api.dimension.Words;
import io.armillary.api.error.NotFoundException;
import io.armillary.api.storage.InsertMode;
import io.armillary.api.storage.WriteCounts;
import io.armillary.core.camera.Camera;
import io.armillary.core.camera.CameraKind;
import io.armillary.core.camera.PointingLog;
import io.armillary.core.definition.Definition;
import io.armillary.core.record.Batch;
import io.armillary.core.text.Messages;
import io.armillary.core.text.TextSource;
import io.armillary.ejb.service.Ingest;
import io.armillary.store.definition.SavedDefinitions;
import io.armillary.store.storage.StorageLookup;
import io.armillary.store.table.Catalog;
import io.armillary.store.write.Author;
import jakarta.annotation.PostConstruct;
import jakarta.enterprise.context.ApplicationScoped;
import jakarta.enterprise.inject.Any;
import jakarta.enterprise.inject.Instance;
import jakarta.inject.Inject;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;

/** Makes objects from definitions, with the deployed kinds, and writes their records. */
@ApplicationScoped
public class Definitions {
  @Inject private Catalog catalog;
  @Inject private SavedDefinitions saved;
  @Inject private StorageLookup storages;
  @Inject private Ingest ingest;
  @Inject @Any private Instance<DefinitionKind> beans;
  private List<DefinitionKind> kinds = List.of();

  @PostConstruct
  void findKinds() {
    kinds = beans.stream().toList();
  }

  /** Stores a definition and its records in a transaction of its own, and counts by element. */
  public Map<String, WriteCounts> define(Author author, TextSource file, InsertMode mode) {
    Definition definition = Definition.read(file);
    GovernorObject object = definition.create(catalog.universe(), kinds);
    // Otherwise a conflict with the stored definition would hide the refusal.
    author.check(object.record());
    return ingest.loadByElement(author, () -> saved.save(definition, object, mode, storages));
  }

  /** Stores the records of a log in a transaction of its own, and counts by element. */
  public Map<String, WriteCounts> importPointings(
      Author author, String name, TextSource log, InsertMode mode, Consumer<String> notices) {
    Camera camera =
        find(CameraKind.GOVERNOR, name)
            .filter(Camera.class::isInstance)
            .map(Camera.class::cast)
            .orElseThrow(
                () ->
                    new NotFoundException(
                        Messages.cannot(
                            "import pointings",
                            "no camera named "
                                + Words.show(name)
                                + " is defined. Define it first")));
    List<Batch> batches = new PointingLog(camera, log, notices).batches(mode);
    return ingest.loadByElement(author, () -> batches);
  }

  public Optional<GovernorObject> find(String governor, String value) {
    return saved.find(governor, value).map(stored -> stored.create(catalog.universe(), kinds));
  }
}
