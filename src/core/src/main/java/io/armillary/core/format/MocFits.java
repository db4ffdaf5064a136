package io.armillary.core.format;

import static io.armillary.core.format.FitsOutput.card;
import static io.armillary.core.format.FitsOutput.text;

import java.io.DataOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.util.List;

/** A coverage map as a FITS table of NUNIQ numbers. */
final class MocFits implements AnswerWriter<Moc> {
  private final FitsOutput fits;

  MocFits(OutputStream out) {
    this.fits = new FitsOutput(out);
  }

  @Override
  public void write(Moc moc) throws IOException {
    List<long[]> cells = moc.cells();
    long count = cells.stream().mapToLong(pixels -> pixels.length).sum();
    DataOutputStream data =
        fits.begin(
            1,
            Long.BYTES,
            count,
            0,
            List.of(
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
    fits.end(data);
  }

  @Override
  public void keepAlive() throws IOException {
    fits.keepAlive();
  }

  @Override
  public void finish() {}

  @Override
  public void abort(String code, String detail) throws IOException {
    fits.abort(code, detail);
  }
}
