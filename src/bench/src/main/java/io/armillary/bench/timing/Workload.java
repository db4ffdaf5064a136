package io.armillary.bench.timing;

import com.google.common.collect.Iterators;
import io.armillary.api.value.SkyPoint;
import io.armillary.bench.survey.Observations;
import io.armillary.bench.survey.SkyMap;
import io.armillary.bench.survey.SurveyArea;
import io.armillary.bench.survey.Visit;
import io.armillary.core.camera.Camera;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Iterator;
import java.util.List;
import java.util.Random;
import java.util.function.IntFunction;
import java.util.function.Supplier;
import java.util.stream.Stream;

/** The simulated survey, and seeded questions about it. */
final class Workload {
  static final String INSTRUMENT = "BenchCam";
  static final String SKY_MAP = "bench";

  private final SurveyArea area;
  private final Observations observations;
  private final SkyMap skyMap;
  private final Random random = new Random(5);

  Workload(int size, int depth) {
    area = new SurveyArea(0, size, depth);
    observations = area.observe(INSTRUMENT);
    skyMap = area.skyMap(SKY_MAP);
  }

  int depth() {
    return area.depth();
  }

  /** Returns the visits in one request or large join: 250, or fewer in a small survey. */
  int batchSize() {
    return Math.min(250, area.visits() / 16);
  }

  /** Returns a count that is meant for the full survey, reduced for a smaller one. */
  int scaled(int count) {
    return (int) Math.max(1, Math.min(count, (long) count * area.visits() / 4000));
  }

  Observations observations() {
    return observations;
  }

  /** Returns other visits, on the far side of the sky. */
  Observations elsewhere(String instrument, int count) {
    return new SurveyArea(180, count).observe(instrument);
  }

  SkyMap skyMap() {
    return skyMap;
  }

  synchronized Question point() {
    return Question.point(place());
  }

  /** Returns the questions about a place or a few keys. */
  List<QuestionKind> localQuestions() {
    Iterator<Visit> visits = cycle(observations.visits());
    Iterator<SkyMap.Tract> tracts = cycle(skyMap.tracts());
    Iterator<Observations> batches = cycle(observations.batches(batchSize()));
    int positions = Math.max(1, scaled(10_000) / depth());
    // Answers that grow with the depth are asked for less often.
    return List.of(
        kind("detectors at a point", 1 / 1.5, this::point, 600 / depth(), 20_000, 1000),
        kind(
            "detectors in a 1° cone",
            10,
            () -> Question.cone(place()),
            60 / depth(),
            600 / depth(),
            100),
        kind(
            "1° cone, one night",
            4,
            () -> Question.coneOfNight(place(), night(visits.next())),
            60,
            1500,
            100),
        kind("1° cone, the last ten", 20, () -> Question.lastTen(place()), 40 / depth(), 3000, 100),
        kind("one visit: detector × patch", 8, () -> Question.visit(visits.next()), 100, 1500, 100),
        kind(
            "one tract: detector × patch",
            8,
            () -> Question.tract(tracts.next()),
            20 / depth(),
            200 / depth(),
            30),
        kind(
            batchSize() + " visits: detector × patch",
            10,
            () -> Question.visits(batches.next().visits()),
            4,
            7,
            5),
        kind(
            Report.number("cross-match of %,d", positions),
            8,
            () -> Question.crossMatch(Stream.generate(this::place).limit(positions).toList()),
            2,
            5,
            3));
  }

  /** Returns the questions that read the whole survey. */
  List<QuestionKind> surveyQuestions() {
    List<Long> nights =
        observations.visits().stream().map(Workload::night).distinct().limit(10).toList();
    return List.of(
        kind("MOC of all visits, order 10", 0, () -> Question.coverage("query/moc", 10), 1, 2, 3),
        kind(
            "patches touched by an r-band detector", 0, () -> Question.patchesOfBand('r'), 1, 2, 3),
        kind(
            "first page of " + nights.size() + " nights' detector × patch",
            0,
            () -> Question.firstPage(nights.get(0), nights.get(nights.size() - 1)),
            1,
            20,
            10),
        kind(
            "depth map of all visits, order 8",
            0,
            () -> Question.coverage("query/depth", 8),
            1,
            4,
            5));
  }

  private QuestionKind kind(
      String work, double target, Supplier<Question> questions, int cold, int warmUps, int timed) {
    IntFunction<List<Question>> some =
        count -> Stream.generate(questions).limit(scaled(count)).toList();
    return new QuestionKind(work, target, some.apply(cold), some.apply(warmUps), some.apply(timed));
  }

  SkyPoint place() {
    return area.point(random);
  }

  private static long night(Visit visit) {
    return Camera.nightId(visit.night());
  }

  <T> Iterator<T> cycle(List<T> items) {
    List<T> copy = new ArrayList<>(items);
    Collections.shuffle(copy, random);
    return Iterators.cycle(copy);
  }
}
