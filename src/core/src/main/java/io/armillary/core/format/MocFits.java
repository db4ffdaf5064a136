package io.armillary.core.format;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;

import com.google.common.base.Strings;
import java.io.BufferedOutputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.List;

/** A coverage map as a FITS table of NUNIQ numbers. */
final class MocFits implements AnswerWriter<Moc> {
  private static final int BLOCK = 2880;
  private static final byte[] PRIMARY =
      header(card("SIMPLE", "T"), card("BITPIX", 8), card("NAXIS", 0), card("EXTEND", "T"));

  private final OutputStream out;
  private int sent;

  MocFits(OutputStream out) {
    this.out = out;
  }

  @Override
  public void write(Moc moc) throws IOException {
    List<long[]> cells = moc.cells();
    long count = cells.stream().mapToLong(pixels -> pixels.length).sum();
    DataOutputStream data = new DataOutputStream(new BufferedOutputStream(out));
    data.write(PRIMARY, sent, PRIMARY.length - sent);
    sent = PRIMARY.length;
    data.write(
        header(
            text("XTENSION", "BINTABLE"),
            card("BITPIX", 8),
            card("NAXIS", 2),
            card("NAXIS1", Long.BYTES),
            card("NAXIS2", count),
            card("PCOUNT", 0),
            card("GCOUNT", 1),
            card("TFIELDS", 1),
            text("TTYPE1", "UNIQ"),
            text("TFORM1", "1K"),
            text("MOCVERS", "2.0"),
            text("MOCDIM", "SPACE"),
            text("ORDERING", "NUNIQ"),
            text("COORDSYS", "C"),
            text("PIXTYPE", "HEALPIX"),
            card("MOCORD_S", moc.order()),
            card("MOCORDER", moc.order())));
    for (int order = 0; order < cells.size(); order++) {
      for (long pixel : cells.get(order)) {
        data.writeLong((4L << (2 * order)) + pixel);
      }
    }
    data.write(new byte[Math.floorMod(-count * Long.BYTES, BLOCK)]);
    data.flush();
  }

  /** FITS has no padding to send, so this sends a byte of the header that every map starts with. */
  @Override
  public void keepAlive() throws IOException {
    if (sent < PRIMARY.length - 1) {
      out.write(PRIMARY[sent++]);
    }
  }

  @Override
  public void finish() {}

  @Override
  public void abort(String code, String detail) throws IOException {
    out.write(("\nERROR " + code + ": " + detail).getBytes(UTF_8));
  }

  private static String card(String keyword, Object value) {
    return Strings.padEnd(keyword, 8, ' ') + "= " + Strings.padStart(value.toString(), 20, ' ');
  }

  private static String text(String keyword, String value) {
    return Strings.padEnd(keyword, 8, ' ') + "= '" + Strings.padEnd(value, 8, ' ') + "'";
  }

  private static byte[] header(String... cards) {
    String text =
        Arrays.stream(cards).map(card -> Strings.padEnd(card, 80, ' ')).collect(joining()) + "END";
    return Strings.padEnd(text, BLOCK, ' ').getBytes(StandardCharsets.US_ASCII);
  }
}
