package io.armillary.core.algebra;

import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;

/** Tables and outer joins whose rows are multiplied, and the conditions that must all hold. */
public record JoinGroup(List<TableUse> tables, List<Outer> outerJoins, List<Scalar> conditions) {
  /** A join that keeps the unmatched rows of its left side and, if it is full, of its right. */
  public record Outer(JoinGroup left, JoinGroup right, List<Scalar> on, boolean full) {}

  public static JoinGroup of(TableUse table) {
    return new JoinGroup(List.of(table), List.of(), List.of());
  }

  public static JoinGroup of(Outer join) {
    return new JoinGroup(List.of(), List.of(join), List.of());
  }

  public JoinGroup times(JoinGroup other) {
    return new JoinGroup(
        both(tables, other.tables),
        both(outerJoins, other.outerJoins),
        both(conditions, other.conditions));
  }

  public JoinGroup where(List<Scalar> more) {
    return new JoinGroup(tables, outerJoins, both(conditions, more));
  }

  /** Returns whether it has no outer join and no subquery, so that planning it reads nothing. */
  public boolean isFlat() {
    return outerJoins.isEmpty()
        && tables.stream().noneMatch(TableUse.Derived.class::isInstance)
        && conditions.stream().noneMatch(Scalar::hasSubquery);
  }

  /** Returns its tables, with those in its outer joins. */
  public Set<TableUse> allTables() {
    Set<TableUse> all = new LinkedHashSet<>(tables);
    for (Outer join : outerJoins) {
      all.addAll(join.left.allTables());
      all.addAll(join.right.allTables());
    }
    return all;
  }

  List<Scalar> allConditions() {
    List<Scalar> all = new ArrayList<>(conditions);
    for (Outer join : outerJoins) {
      all.addAll(join.on);
      all.addAll(join.left.allConditions());
      all.addAll(join.right.allConditions());
    }
    return all;
  }

  private static <T> List<T> both(List<T> first, List<T> second) {
    return Stream.concat(first.stream(), second.stream()).toList();
  }
}
