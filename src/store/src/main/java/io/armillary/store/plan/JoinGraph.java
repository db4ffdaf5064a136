package io.armillary.store.plan;

import static java.util.Objects.requireNonNull;

import com.google.common.collect.Maps;
import com.google.common.collect.Sets;
import io.armillary.api.dimension.Dimension;
import io.armillary.api.dimension.DimensionElement;
import io.armillary.api.dimension.FieldSpec;
import io.armillary.api.dimension.GovernorDimension;
import io.armillary.api.dimension.TopologicalSpace;
import io.armillary.api.error.InvalidQueryException;
import io.armillary.api.relation.Column;
import io.armillary.api.relation.Relation;
import io.armillary.core.query.AutomaticJoins;
import io.armillary.core.query.BoundQuery;
import io.armillary.core.query.Term;
import io.armillary.core.query.Upload;
import io.armillary.core.text.Messages;
import io.armillary.store.storage.StorageLookup;
import io.armillary.store.table.Catalog;
import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * The elements and conditions to plan.
 *
 * @param elements whose records are joined on the keys that they share
 * @param conditions what must all hold
 * @param approximate the overlap tests among them that may keep false positives
 * @param uploads lists of data IDs that are joined like tables
 * @param lookups more dimensions, which only add columns and so can wait until the geometry is
 *     tested
 */
public record JoinGraph(
    List<DimensionElement> elements,
    List<Term> conditions,
    Set<Term> approximate,
    List<Upload> uploads,
    @Nullable CrossMatch crossMatch,
    List<DimensionElement> lookups) {
  /** Flattens a relation into its elements and conditions. */
  public static JoinGraph of(Relation relation) {
    Set<DimensionElement> elements = new TreeSet<>();
    List<Term> conditions = new ArrayList<>();
    Map<Term, Boolean> overlaps = new LinkedHashMap<>();
    flatten(relation, elements, conditions, overlaps);
    conditions.addAll(overlaps.keySet());
    return new JoinGraph(
        List.copyOf(elements),
        conditions,
        Maps.filterValues(overlaps, exact -> !exact).keySet(),
        List.of(),
        null,
        List.of());
  }

  /** Joins the relations of the storages that a query needs to give some columns. */
  public static JoinGraph of(
      BoundQuery query, Collection<Column> wanted, StorageLookup storages, Catalog catalog) {
    List<Term> conditions = new ArrayList<>(query.conditions());
    List<Upload> uploads = new ArrayList<>();
    for (Upload upload : query.uploads()) {
      List<Dimension> keys = upload.group().required();
      if (keys.isEmpty()) {
        conditions.add(Term.Constant.of(!upload.rows().isEmpty()));
      }
      for (int i = 0; i < keys.size(); i++) {
        int key = i;
        Set<Object> values =
            upload.rows().stream().map(row -> row.get(key)).collect(Collectors.toSet());
        // A governor's few values let the database narrow every table before it joins the list.
        if (keys.size() == 1 || keys.get(i) instanceof GovernorDimension) {
          conditions.add(Term.oneOf(new Column.Key(keys.get(i)), values));
        }
      }
      if (keys.size() > 1) {
        uploads.add(upload);
      }
    }
    CrossMatch crossMatch =
        query.positions() == null ? null : CrossMatch.of(query.positions(), query.answer().group());
    Set<Column> used = new LinkedHashSet<>();
    conditions.forEach(condition -> used.addAll(condition.columns()));
    uploads.forEach(
        upload -> upload.group().required().forEach(key -> used.add(new Column.Key(key))));
    if (crossMatch != null) {
      used.addAll(crossMatch.columns());
    }
    Relation relation = Relation.identity();
    Set<DimensionElement> needed =
        JoinPruning.needed(query, Sets.union(used, Set.copyOf(wanted)), storages, catalog);
    boolean testsGeometry =
        crossMatch != null || conditions.stream().flatMap(Term::walk).anyMatch(Term::isSkyTest);
    Set<DimensionElement> early =
        testsGeometry ? JoinPruning.needed(query, used, storages, catalog) : needed;
    List<DimensionElement> lookups = new ArrayList<>();
    for (DimensionElement element : needed) {
      if (element instanceof Dimension && !early.contains(element)) {
        lookups.add(element);
      } else {
        relation = storages.of(element).join(relation);
      }
    }
    for (Term condition : conditions) {
      List<DimensionElement> sides = condition.isSkyTest() ? condition.joinedElements() : List.of();
      if (!sides.isEmpty()) {
        relation =
            storages.spatialJoin(sides.get(0), sides.get(1)).map(relation::join).orElse(relation);
      }
    }
    JoinGraph joined = of(relation);
    conditions.addAll(joined.conditions());
    return new JoinGraph(
        joined.elements(), conditions, joined.approximate(), uploads, crossMatch, lookups);
  }

  private static void flatten(
      Relation relation,
      Set<DimensionElement> elements,
      List<Term> conditions,
      Map<Term, Boolean> overlaps) {
    if (relation instanceof Relation.Records records) {
      elements.add(records.element());
    } else if (relation instanceof Relation.Join join) {
      join.operands().forEach(operand -> flatten(operand, elements, conditions, overlaps));
    } else if (relation instanceof Relation.Selection selection) {
      flatten(selection.target(), elements, conditions, overlaps);
      conditions.add(
          Term.oneOf(
              selection.column(),
              selection.values().stream()
                  .map(value -> checked(selection.column(), value))
                  .toList()));
    } else if (relation instanceof Relation.Overlap overlap) {
      flatten(overlap.target(), elements, conditions, overlaps);
      overlaps.merge(
          AutomaticJoins.overlap(TopologicalSpace.SPATIAL, overlap.first(), overlap.second()),
          overlap.exact(),
          Boolean::logicalOr);
    }
  }

  private static Object checked(Column column, Object value) {
    try {
      return requireNonNull(FieldSpec.of(column.toString(), column.spec().type()).check(value));
    } catch (IllegalArgumentException e) {
      throw new InvalidQueryException(Messages.cannot("select rows", e));
    }
  }
}
