package io.armillary.store.index;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import com.google.common.geometry.S2Cap;
import com.google.common.geometry.S2CellId;
import com.google.common.geometry.S2RegionCoverer;
import io.armillary.api.value.Region;
import io.armillary.core.sky.Cap;
import io.armillary.core.sky.Shape;
import io.armillary.store.sql.Sql;
import io.armillary.store.sql.SqlSession;
import io.armillary.store.sql.SqlType;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;

/**
 * A B-tree on one number for each region: its class of size, then its centre's place on the S2
 * curve. A search widens its caps by the size of each class, so it need only find centres.
 */
final class CellIndex implements SkyIndex {
  static final String NAME = "cells";

  private static final int CLASSES = 64;
  private static final int PLACE_BITS = 57;
  private static final int MAX_RANGES = 256;

  /** The greatest chord in each class, half an octave above the one before. */
  private static final double[] CHORDS =
      IntStream.range(0, CLASSES)
          .mapToDouble(size -> 2 * StrictMath.pow(2, (size + 1 - CLASSES) / 2.0))
          .toArray();

  private record Span(long first, long last) {}

  /**
   * The size classes that each table held a moment ago. A search reads every other class whole, so
   * it misses no region that has been written since.
   */
  private final Cache<String, Set<Integer>> classesSeen =
      Caffeine.newBuilder().executor(Runnable::run).expireAfterWrite(Duration.ofSeconds(2)).build();

  @Override
  public String name() {
    return NAME;
  }

  @Override
  public String column() {
    return "_cell";
  }

  @Override
  public Sql columnType() {
    return SqlType.INT.declaration();
  }

  @Override
  public Sql method() {
    return Sql.of("btree");
  }

  @Override
  public SqlType entryType() {
    return SqlType.INT;
  }

  @Override
  public Object entry(Region region) {
    Cap cap = Shape.of(region).cap();
    int found = Arrays.binarySearch(CHORDS, cap.chord());
    return cellNumber(found < 0 ? -found - 1 : found, S2CellId.fromPoint(cap.center()).id());
  }

  @Override
  public Class<?> attributeClass() {
    return Long.class;
  }

  @Override
  public Object attribute(Region region) {
    return entry(region);
  }

  @Override
  public Sql mayOverlap(SqlSession session, Sql table, Sql column, List<Cap> caps) {
    Set<Integer> seen = classes(session, table);
    int share = MAX_RANGES / Math.max(1, seen.size() * caps.size());
    List<Span> spans = new ArrayList<>();
    for (int size = 0; size < CLASSES; size++) {
      if (!seen.contains(size)) {
        spans.add(new Span(cellNumber(size, 0), cellNumber(size, -1)));
        continue;
      }
      for (Cap cap : caps) {
        int cells =
            (int) Math.max(4, Math.min(share, Math.min(48, 8 + 4 * cap.chord() / CHORDS[size])));
        double chord = cap.widenedBy(CHORDS[size]).chord();
        for (S2CellId cell :
            S2RegionCoverer.builder()
                .setMaxCells(cells)
                .build()
                .getCovering(S2Cap.fromAxisHeight(cap.center(), chord * chord / 2))
                .cellIds()) {
          spans.add(
              new Span(
                  cellNumber(size, cell.rangeMin().id()), cellNumber(size, cell.rangeMax().id())));
        }
      }
    }
    return Sql.any(
        merged(spans).stream()
            .map(
                span ->
                    Sql.of(
                        "{} BETWEEN {} AND {}",
                        column,
                        Sql.value(SqlType.INT, span.first()),
                        Sql.value(SqlType.INT, span.last())))
            .toList());
  }

  private static long cellNumber(int size, long cell) {
    return ((long) size << PLACE_BITS) | (cell >>> (Long.SIZE - PLACE_BITS));
  }

  /** Joins the spans that touch and then, while there are too many, those that are nearest. */
  private static List<Span> merged(List<Span> spans) {
    spans.sort(Comparator.comparingLong(Span::first));
    List<Span> apart = join(spans, 1);
    if (apart.size() <= MAX_RANGES) {
      return apart;
    }
    long[] gaps =
        IntStream.range(1, apart.size())
            .mapToLong(i -> apart.get(i).first() - apart.get(i - 1).last())
            .sorted()
            .toArray();
    return join(apart, gaps[gaps.length - MAX_RANGES]);
  }

  private static List<Span> join(List<Span> sorted, long gap) {
    List<Span> joined = new ArrayList<>();
    Span open = sorted.get(0);
    for (Span span : sorted) {
      if (span.first() - open.last() > gap) {
        joined.add(open);
        open = span;
      } else {
        open = new Span(open.first(), Math.max(open.last(), span.last()));
      }
    }
    joined.add(open);
    return joined;
  }

  private Set<Integer> classes(SqlSession session, Sql table) {
    Set<Integer> seen = classesSeen.getIfPresent(table.toString());
    if (seen == null || seen.isEmpty()) {
      Sql bits = Sql.number(PLACE_BITS);
      seen =
          Set.copyOf(
              session.list(
                  Sql.of(
                      "SELECT next._cell >> {} FROM generate_series(0::int8, {}) size, LATERAL (SELECT _cell FROM {} t WHERE _cell >= size.size << {} ORDER BY _cell LIMIT 1) next",
                      bits,
                      Sql.number(CLASSES - 1),
                      table,
                      bits),
                  row -> row.getInt(1)));
      classesSeen.put(table.toString(), seen);
    }
    return seen;
  }
}
