package io.armillary.web.fuzz;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.common.io.ByteSource;
import io.armillary.api.value.Region;
import io.armillary.core.format.Moc;
import io.armillary.core.format.MocFormat;
import io.armillary.core.region.MocFile;
import io.armillary.core.region.MocNotation;
import io.armillary.core.region.StcS;
import io.armillary.core.sky.MocShape;
import io.armillary.core.sky.Shape;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;

/** Regions: encoded, as POS and STC-S, and as MOCs in text, JSON and FITS. */
final class RegionsTarget implements FuzzTarget {
  static final List<String> POS =
      List.of(
          "POLYGON 359.9 -0.1 0.1 -0.1 0 0.1",
          "CIRCLE 10 89.9 0.5",
          "RANGE 350 10 -5 5",
          "ELLIPSE 10 20 2 1 30",
          "UNION (CIRCLE 0 0 1 RANGE 1 2 3 4)",
          "INTERSECTION (CIRCLE 0 0 1 UNION (POLYGON 0 0 2 0 1 1))");

  private final List<Shape> others = POS.stream().map(Region::fromPos).map(Shape::of).toList();

  @Override
  public List<byte[]> seeds() throws IOException {
    List<byte[]> seeds =
        new ArrayList<>(
            FuzzTarget.utf8(
                "POLYGON ICRS 0 0 4 0 4 4 2 1 0 4",
                "BOX ICRS GEOCENTER 10 20 2 1 unit deg",
                "POSITION J2000 1 2",
                "UNION ICRS (ALLSKY INTERSECTION (CIRCLE 1 2 3 BOX 1 2 3 4))",
                "RANGE -Inf +Inf 0 Inf",
                "3/1-5 7 4/80 29/",
                "{\"3\": [1, 7], \"9\": []}"));
    for (String pos : POS) {
      seeds.add(pos.getBytes(UTF_8));
      seeds.add(Region.fromPos(pos).encoded());
    }
    Moc moc = new Moc(6);
    moc.add(5, 40);
    ByteArrayOutputStream fits = new ByteArrayOutputStream();
    MocFormat.FITS.open(fits).write(moc);
    seeds.add(fits.toByteArray());
    return seeds;
  }

  @Override
  public String dictionary() {
    return "CIRCLE RANGE POLYGON ELLIPSE UNION INTERSECTION POSITION BOX ALLSKY NOT ICRS FK5 GALACTIC UNIT DEG ( ) "
        + "-Inf +Inf 90 -90 180 360 89.999999999 179.999999999 1e-300 1e308 1e999 MOC 29/ 0/0-11 s "
        + "ORDERING NUNIQ PROBDENSITY TFORM1 TFORM2 TTYPE2 NAXIS2 MOCDIM 1K 1J 1D";
  }

  @Override
  public void read(byte[] input) throws IOException {
    String text = new String(input, UTF_8);
    if (MocFile.isFits(ByteSource.wrap(input))) {
      MocFile file = MocFile.read(ByteSource.wrap(input));
      checkOverlaps(new MocShape(file.cells().orElseGet(() -> file.credibleRegion(0.9))));
    } else if (MocNotation.isMoc(text)) {
      checkOverlaps(new MocShape(MocNotation.parse(text)));
    } else {
      FuzzTarget.inEachWay(
          () -> use(StcS.isStcS(text) ? StcS.parse(text) : Region.fromPos(text)),
          () -> use(Region.decode(input)));
    }
  }

  private void use(Region region) {
    FuzzTarget.check(
        FuzzTarget.surely(() -> Region.decode(region.encoded())).equals(region),
        "a region is decoded as it was encoded");
    FuzzTarget.surely(() -> region.pos() + StcS.text(region));
    checkOverlaps(FuzzTarget.surely(() -> Shape.of(region)));
  }

  private void checkOverlaps(Shape shape) {
    FuzzTarget.surely(shape::caps);
    for (Shape other : others) {
      FuzzTarget.surely(() -> shape.overlaps(other) | other.overlaps(shape));
    }
  }
}
