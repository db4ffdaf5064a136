package io.armillary.store.adql;

import com.google.common.collect.Sets;
import io.armillary.core.algebra.Calls;
import io.armillary.core.algebra.JoinGroup;
import io.armillary.core.algebra.Routine;
import io.armillary.core.algebra.Scalar;
import io.armillary.core.algebra.Scalar.Cell;
import io.armillary.core.algebra.TableUse;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.Iterator;
import java.util.List;
import java.util.Optional;
import java.util.Set;

/**
 * Gathers a join's tables into inputs, and gives each condition to the first input that can apply
 * it.
 */
final class JoinPlanner {
  private final AdqlRun run;
  private final List<JoinInput> inputs = new ArrayList<>();
  private final List<Scalar> conditions = new ArrayList<>();

  private JoinPlanner(AdqlRun run) {
    this.run = run;
  }

  static JoinPlan plan(JoinGroup group, AdqlRun run) {
    return new JoinPlanner(run).plan(withInnerJoins(group));
  }

  /** Makes an inner join of each outer one whose added nulls a condition would drop again. */
  private static JoinGroup withInnerJoins(JoinGroup group) {
    for (JoinGroup.Outer join : group.outerJoins()) {
      Set<TableUse> optional = join.right().allTables();
      if (!join.full()
          && group.conditions().stream().anyMatch(condition -> condition.isNullWithout(optional))) {
        List<JoinGroup.Outer> others = new ArrayList<>(group.outerJoins());
        others.remove(join);
        return withInnerJoins(
            new JoinGroup(group.tables(), others, group.conditions())
                .times(join.left())
                .times(join.right())
                .where(join.on()));
      }
    }
    return group;
  }

  private JoinPlan plan(JoinGroup group) {
    group
        .conditions()
        .forEach(condition -> conditions.addAll(run.withValues(condition).conjuncts()));
    List<JoinPlan.OuterPlan> outerJoins = group.outerJoins().stream().map(this::outerJoin).toList();
    group.tables().forEach(table -> inputs.add(input(table)));
    while (mergeRecords()) {
      run.cancellation().check();
    }
    inputs.forEach(run::register);
    boolean alone = inputs.size() == 1 && outerJoins.isEmpty();
    inputs.forEach(input -> restrict(input, alone));
    for (Scalar condition : List.copyOf(conditions)) {
      // An earlier pair may have taken this condition too.
      SkyTest.of(condition).stream()
          .filter(this::pairsInputs)
          .max(Comparator.comparingInt(this::merit))
          .filter(test -> conditions.contains(condition))
          .ifPresent(test -> pair(condition, test));
    }
    return new JoinPlan(inputs, outerJoins, conditions);
  }

  private JoinPlan.OuterPlan outerJoin(JoinGroup.Outer join) {
    if (join.full()) {
      return new JoinPlan.OuterPlan(
          plan(join.left(), run),
          plan(join.right(), run),
          join.on().stream().map(run::withValues).toList(),
          true);
    }
    Set<TableUse> kept = join.left().allTables();
    List<Scalar> early =
        conditions.stream()
            .filter(condition -> !condition.cells().isEmpty() && condition.readsOnly(kept))
            .toList();
    conditions.removeAll(early);
    JoinPlan left = plan(join.left().where(early), run);
    JoinPlan right = plan(join.right().where(join.on()), run);
    conditions.addAll(left.conditions());
    return new JoinPlan.OuterPlan(
        left.withoutConditions(), right.withoutConditions(), right.conditions(), false);
  }

  private JoinInput input(TableUse table) {
    if (table instanceof TableUse.Listed rows) {
      return new RowsInput(run, rows);
    }
    return table instanceof TableUse.Derived query
        ? new SubqueryInput(run, query)
        : new RecordsInput(run, Set.of(table));
  }

  private boolean mergeRecords() {
    for (int i = 0; i < inputs.size(); i++) {
      for (int j = 0; j < i; j++) {
        if (inputs.get(i) instanceof RecordsInput one
            && inputs.get(j) instanceof RecordsInput other
            && one.joinsAsAsked(other, conditions)) {
          inputs.set(
              j, new RecordsInput(run, Sets.union(other.tables(), one.tables()).immutableCopy()));
          inputs.remove(i);
          return true;
        }
      }
    }
    return false;
  }

  /**
   * A condition on no table, such as one on RAND, belongs to an input only if that is the whole
   * join.
   */
  private void restrict(JoinInput input, boolean alone) {
    for (Iterator<Scalar> left = conditions.iterator(); left.hasNext(); ) {
      Scalar condition = left.next();
      if (!condition.hasSubquery()
          && condition.readsOnly(input.tables())
          && (alone || !condition.cells().isEmpty())) {
        input.restrict(condition);
        left.remove();
      }
    }
  }

  /** Returns whether the second region is of one of our inputs, and the first of any other. */
  private boolean pairsInputs(SkyTest test) {
    Optional<JoinInput> second = run.inputOf(test.second()).filter(inputs::contains);
    return second.isPresent()
        && run.inputOf(test.first()).filter(first -> !first.equals(second.get())).isPresent();
  }

  /** Prefers to search an index, and to hold the side that should have fewer rows. */
  private int merit(SkyTest test) {
    JoinInput held = run.inputOf(test.first()).orElseThrow();
    return (SkyPairInput.isSearched(run.inputOf(test.second()).orElseThrow(), test) ? 1 << 20 : 0)
        + (held instanceof RecordsInput records ? records.conditionCount() : 1 << 19);
  }

  private void pair(Scalar condition, SkyTest test) {
    JoinInput first = run.inputOf(test.first()).orElseThrow();
    JoinInput second = run.inputOf(test.second()).orElseThrow();
    SkyPairInput pair;
    if (inputs.remove(first)) {
      pair = new SkyPairInput(run, first, second, test);
    } else {
      // The first input is joined later, outside a subquery or an outer join. So we pair with its
      // distinct regions, and SQL joins on their equality.
      Cell region = RowsInput.distinctRegions(run, first, test.first());
      pair =
          new SkyPairInput(
              run, run.inputOf(region).orElseThrow(), second, new SkyTest(region, test.second()));
      conditions.set(
          conditions.indexOf(condition),
          condition.replace(part -> part.equals(test.first()) ? region : null));
      conditions.add(Calls.test(Routine.EQ, region, test.first()));
    }
    inputs.set(inputs.indexOf(second), run.register(pair));
    restrict(pair, false);
  }
}
