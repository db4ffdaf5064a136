package io.armillary.web.fuzz;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.armillary.api.value.SkyPoint;
import io.armillary.core.record.Angles;
import io.armillary.core.table.AngleUnit;
import io.armillary.core.table.CellType;
import io.armillary.core.text.Notation;
import io.armillary.core.text.ParsedValue;
import io.armillary.core.text.UntypedText;
import java.io.IOException;
import java.util.List;

/** Angles and the numbers in them. The first byte picks a notation and a unit. */
final class AnglesTarget implements FuzzTarget {
  @Override
  public List<byte[]> seeds() {
    return FuzzTarget.utf8(
        "012:30:49.42",
        "112h30m49.4s",
        "2−12° 23′ 28,0″",
        "3187.70593",
        "434,5",
        "5+12 23 28",
        "6150d30m",
        "7123049.4",
        "81.5e2",
        "912ʰ30ᵐ49ˢ",
        "A-0:30",
        "B1.234.567,8");
  }

  @Override
  public String dictionary() {
    return "h d m s deg ° º ′ ″ ’ ” '' − – ʰ ᵐ ˢ : , . _ e308 e-324 nan inf .inf 0x 59.9999999999999999 60 24 360 "
        + "hourangle arcsec mas rad hh:mm:ss 9223372036854775808";
  }

  @Override
  public void read(byte[] input) throws IOException {
    if (input.length == 0) {
      return;
    }
    int choice = Byte.toUnsignedInt(input[0]);
    String text = new String(input, 1, input.length - 1, UTF_8);
    UntypedText cell = new UntypedText(text, Notation.values()[choice % Notation.values().length]);
    AngleUnit unit = AngleUnit.values()[choice % AngleUnit.values().length];
    ParsedValue node = new ParsedValue("angle", cell);
    AngleUnit.named(text);
    CellType.widen(null, cell);
    String unpacked = Angles.unpacked(text);
    FuzzTarget.inEachWay(
        () -> checkRoundTrip(SkyPoint.of(Angles.ra(node, unit), 0).ra()),
        () -> checkRoundTrip(SkyPoint.of(0, Angles.dec(node, unit)).dec()),
        () -> Angles.ra(new ParsedValue("angle", unpacked == null ? text : unpacked)),
        cell::toLong);
  }

  private static void checkRoundTrip(double degrees) {
    FuzzTarget.check(
        FuzzTarget.surely(() -> Angles.dec(new ParsedValue("angle", Double.toString(degrees))))
            == degrees,
        "an angle is read back as it was written");
  }
}
