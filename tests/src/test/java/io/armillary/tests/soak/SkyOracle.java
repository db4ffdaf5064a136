package io.armillary.tests.soak;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.common.cache.Cache;
import com.google.common.cache.CacheBuilder;
import com.google.common.collect.Sets;
import com.google.common.collect.Streams;
import io.armillary.api.value.Region;
import io.armillary.api.value.SkyPoint;
import io.armillary.bench.survey.Observations;
import io.armillary.bench.survey.Visit;
import io.armillary.tests.operations.Ledger;
import java.time.Duration;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * Knows the right answers about the ledger's regions, by geometry that shares no code with the
 * server's.
 */
final class SkyOracle {
  /** A circle on the sky, in degrees. */
  record Cone(double ra, double dec, double radius) {}

  /** A region that touches the cone of some number. */
  record Hit(int cone, long visit, int detector) {}

  private record Vector(double x, double y, double z) {
    static Vector of(SkyPoint point) {
      return new Vector(point.x(), point.y(), point.z());
    }

    double dot(Vector other) {
      return x * other.x + y * other.y + z * other.z;
    }

    Vector cross(Vector other) {
      return new Vector(
          y * other.z - z * other.y, z * other.x - x * other.z, x * other.y - y * other.x);
    }

    double length() {
      return Math.sqrt(dot(this));
    }
  }

  private static final long MOST_BEHIND = Duration.ofSeconds(1).toNanos();

  /** No detector reaches further from the middle of its visit, in degrees. */
  private static final double FIELD_RADIUS = 3;

  private final Cache<Long, Map<Integer, List<Vector>>> outlines =
      CacheBuilder.newBuilder().maximumSize(3000).build();
  private final Ledger ledger;
  private final FeedAudit feed;

  SkyOracle(Ledger ledger, FeedAudit feed) {
    this.ledger = ledger;
    this.feed = feed;
  }

  /**
   * Returns a cone in the first visit and one in the last of a batch, which is most often among the
   * newest.
   */
  List<Cone> cones(Random random) {
    List<Ledger.Batch> batches = ledger.batches();
    int back =
        random.nextInt(random.nextInt(4) == 0 ? batches.size() : Math.min(4, batches.size()));
    List<Visit> visits = batches.get(batches.size() - 1 - back).observations().visits();
    return Stream.of(visits.get(0), visits.get(visits.size() - 1))
        .map(
            visit ->
                new Cone(
                    (visit.center().ra() + 359.5 + random.nextDouble()) % 360,
                    visit.center().dec() - 0.5 + random.nextDouble(),
                    0.05 + 0.2 * random.nextDouble()))
        .toList();
  }

  /**
   * Asserts that an answer has the hits of each batch that was acknowledged before it began, or
   * that the feed gave a second before; and none that is not of a batch.
   *
   * @param oneSnapshot whether it must have all or none of the hits of any other batch
   */
  void judge(String what, List<Cone> cones, List<Hit> answer, long began, boolean oneSnapshot) {
    String question = what + " " + cones;
    assertThat(answer).as(question).doesNotHaveDuplicates();
    Set<Hit> unexplained = new HashSet<>(answer);
    for (Ledger.Batch batch : ledger.batches()) {
      Set<Hit> hits = hits(batch.observations(), cones);
      Set<Hit> missing = Sets.difference(hits, unexplained);
      if (batch.wasAcknowledgedBy(began)
          || feed.hadGiven(batch.observations().visits().get(0).id(), began - MOST_BEHIND)) {
        assertThat(missing).as("committed rows that are missing from " + question).isEmpty();
      } else if (oneSnapshot && missing.size() < hits.size()) {
        assertThat(missing).as("the other half of a batch in " + question).isEmpty();
      }
      unexplained.removeAll(hits);
    }
    assertThat(unexplained).as("wrong rows in " + question).isEmpty();
  }

  private Set<Hit> hits(Observations batch, List<Cone> cones) {
    Set<Hit> hits = new HashSet<>();
    for (int i = 0; i < cones.size(); i++) {
      Cone cone = cones.get(i);
      Vector center = Vector.of(SkyPoint.of(cone.ra(), cone.dec()));
      double near = Math.cos(Math.toRadians(FIELD_RADIUS + cone.radius()));
      for (Visit visit : batch.visits()) {
        if (center.dot(Vector.of(visit.center())) > near) {
          for (Map.Entry<Integer, List<Vector>> detector : outlines(batch, visit).entrySet()) {
            if (touches(detector.getValue(), center, Math.toRadians(cone.radius()))) {
              hits.add(new Hit(i, visit.id(), detector.getKey()));
            }
          }
        }
      }
    }
    return hits;
  }

  private Map<Integer, List<Vector>> outlines(Observations batch, Visit visit) {
    return outlines
        .asMap()
        .computeIfAbsent(
            visit.id(),
            id ->
                Streams.stream(new Observations(batch.mosaic(), List.of(visit)).regions())
                    .collect(
                        Collectors.toMap(
                            record -> record.get("detector", Long.class).orElseThrow().intValue(),
                            record ->
                                ((Region.Polygon) record.region().orElseThrow())
                                    .vertices().stream().map(Vector::of).toList())));
  }

  /**
   * A small convex polygon touches a cone if it has the centre, or a corner or an edge comes near
   * enough.
   */
  private static boolean touches(List<Vector> corners, Vector center, double radius) {
    double sine = Math.sin(radius);
    int sides = 0;
    for (int i = 0; i < corners.size(); i++) {
      Vector from = corners.get(i);
      Vector to = corners.get((i + 1) % corners.size());
      Vector pole = from.cross(to);
      double height = center.dot(pole) / pole.length();
      boolean beside = pole.cross(from).dot(center) > 0 && to.cross(pole).dot(center) > 0;
      if (from.cross(center).length() <= sine || (beside && Math.abs(height) <= sine)) {
        return true;
      }
      sides += (int) Math.signum(height);
    }
    return Math.abs(sides) == corners.size();
  }
}
