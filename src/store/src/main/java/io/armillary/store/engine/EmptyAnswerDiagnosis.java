package io.armillary.store.engine;

import static java.util.stream.Collectors.joining;

import com.google.common.collect.Lists;
import io.armillary.api.dimension.Dimension;
import io.armillary.api.dimension.DimensionElement;
import io.armillary.api.dimension.DimensionGroup;
import io.armillary.api.dimension.GovernorDimension;
import io.armillary.api.relation.Column;
import io.armillary.core.query.Answer;
import io.armillary.core.query.BoundQuery;
import io.armillary.core.query.Evaluator;
import io.armillary.core.query.Term;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Finds out why a query has no rows, by asking smaller ones. */
final class EmptyAnswerDiagnosis {
  private static final int VALUES_FETCHED = 21;
  private static final int MOST_CONDITIONS = 32;

  private final BoundQuery query;
  private final Function<BoundQuery, List<@Nullable Object[]>> run;

  EmptyAnswerDiagnosis(BoundQuery query, Function<BoundQuery, List<@Nullable Object[]>> run) {
    this.query = query;
    this.run = run;
  }

  List<String> messages() {
    if (query.limit() == 0) {
      return List.of("the limit is 0");
    }
    List<String> empty =
        query.group().elements().stream()
            .filter(
                element ->
                    element.hasTable()
                        && (element instanceof Dimension
                            || element.alwaysJoin()
                            || query.joined().contains(element))
                        && !exists(element, List.of()))
            .map(element -> "there are no " + element + " records")
            .toList();
    if (!empty.isEmpty()) {
      return empty;
    }
    List<Term> earlier = new ArrayList<>();
    List<String> messages = new ArrayList<>();
    for (Term condition :
        query.conditions().stream()
            .sorted(Comparator.comparing(term -> !isOnGovernor(term)))
            .limit(MOST_CONDITIONS)
            .toList()) {
      explainIfEmpty(condition, earlier)
          .ifPresentOrElse(messages::add, () -> earlier.add(condition));
    }
    return messages.isEmpty() ? List.of(explainCombination()) : messages;
  }

  /**
   * Tries a condition on the finest element that it is about, with the earlier ones that are too.
   */
  private Optional<String> explainIfEmpty(Term condition, List<Term> earlier) {
    if (condition.columns().isEmpty()) {
      return Evaluator.of(condition, column -> 0).holds(new Object[0])
          ? Optional.empty()
          : Optional.of("a condition is never true");
    }
    return Lists.reverse(query.group().elements()).stream()
        .filter(
            element ->
                element.hasTable()
                    && isAbout(condition, element)
                    && (element instanceof Dimension
                        || query.joined().contains(element)
                        || condition.columns().stream()
                            .anyMatch(column -> column.element().equals(element))))
        .findFirst()
        .flatMap(
            subject -> {
              List<Term> context = earlier.stream().filter(term -> isAbout(term, subject)).toList();
              return exists(subject, Stream.concat(context.stream(), Stream.of(condition)).toList())
                  ? Optional.empty()
                  : Optional.of(describe(subject, context, condition));
            });
  }

  private String describe(DimensionElement subject, List<Term> context, Term condition) {
    List<Term> narrowing = context.stream().filter(term -> !isOnGovernor(term)).toList();
    String none =
        "no "
            + subject
            + (narrowing.isEmpty()
                ? ""
                : narrowing.stream().map(String::valueOf).collect(joining(" and ", " with ", "")));
    if (!(condition instanceof Term.InSet in && in.member() instanceof Term.Reference member)) {
      return none + " has " + condition;
    }
    Column column = member.column();
    String wanted =
        in.values().size() == 1
            ? column + " " + Term.Constant.of(in.values().iterator().next())
            : condition.toString();
    DimensionGroup owner = column.element().minimalGroup();
    BoundQuery probe =
        probe(subject, Answer.of(owner, List.of(column)), context)
            .ordered(List.of(new BoundQuery.Order(member, false)), 50L * VALUES_FETCHED);
    int place = new Projection(probe).indexOf(column);
    List<@Nullable Object[]> rows = run.apply(probe);
    List<Object> values =
        rows.stream().flatMap(row -> Stream.ofNullable(row[place])).distinct().toList();
    String plural =
        column instanceof Column.Key && !column.toString().endsWith("s") ? column + "s" : "values";
    return none
        + " has "
        + wanted
        + (values.isEmpty()
            ? ""
            : "; the "
                + plural
                + (rows.size() < probe.limit() ? " are " : " include ")
                + GovernorRules.list(values));
  }

  private String explainCombination() {
    List<String> parts = new ArrayList<>();
    query.conditions().stream()
        .filter(term -> !term.joinedElements().isEmpty())
        .forEach(join -> parts.add(join.toString()));
    if (!query.uploads().isEmpty()) {
      parts.add("they match one of the data IDs");
    }
    if (query.positions() != null) {
      parts.add("they cover one of the positions");
    }
    return parts.isEmpty()
        ? "no records of " + query.group() + " meet all the conditions together"
        : "of the records that meet the other conditions, there are none for which "
            + String.join(" and ", parts);
  }

  private boolean exists(DimensionElement element, List<Term> conditions) {
    return !run.apply(
            probe(element, Answer.of(element.universe().group()), conditions).ordered(List.of(), 1))
        .isEmpty();
  }

  private static BoundQuery probe(DimensionElement element, Answer answer, List<Term> conditions) {
    return new BoundQuery(
        answer,
        element.minimalGroup(),
        conditions,
        List.of(),
        List.of(element),
        null,
        List.of(),
        BoundQuery.NO_LIMIT);
  }

  private static boolean isAbout(Term term, DimensionElement element) {
    return term.columns().stream()
        .allMatch(column -> element.minimalGroup().contains(column.element()));
  }

  private static boolean isOnGovernor(Term term) {
    return term.columns().stream()
        .allMatch(column -> column.element() instanceof GovernorDimension);
  }
}
