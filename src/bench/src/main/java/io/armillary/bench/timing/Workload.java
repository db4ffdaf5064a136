package io.armillary.bench.timing;

import io.armillary.bench.survey.Observations;
import io.armillary.bench.survey.SkyMap;
import io.armillary.bench.survey.SurveyArea;
import io.armillary.bench.survey.Visit;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Deque;
import java.util.List;
import java.util.Random;
import java.util.stream.Stream;

/** The simulated survey, and questions about it, none of which is given out twice. */
final class Workload {
  static final String INSTRUMENT = "BenchCam";
  static final String SKY_MAP = "bench";

  private final SurveyArea area;
  private final Observations observations;
  private final SkyMap skyMap;
  private final Random random = new Random(5);
  private final Deque<Visit> visits;
  private final Deque<SkyMap.Tract> tracts;
  private final Deque<Observations> batches;

  Workload(int size) {
    area = new SurveyArea(0, size);
    observations = area.observe(INSTRUMENT);
    skyMap = area.skyMap(SKY_MAP);
    visits = shuffled(observations.visits());
    tracts = shuffled(skyMap.tracts());
    batches = shuffled(observations.batches(batchSize()));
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
    return Question.point(area.point(random));
  }

  Question cone() {
    return Question.cone(area.point(random));
  }

  Question visit() {
    return Question.visit(visits.pop());
  }

  Question tract() {
    return Question.tract(tracts.pop());
  }

  Question batch() {
    return Question.visits(batches.pop().visits());
  }

  Question crossMatch(int positions) {
    return Question.crossMatch(Stream.generate(() -> area.point(random)).limit(positions).toList());
  }

  private <T> Deque<T> shuffled(List<T> items) {
    List<T> copy = new ArrayList<>(items);
    Collections.shuffle(copy, random);
    return new ArrayDeque<>(copy);
  }
}
