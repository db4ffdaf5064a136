package io.armillary.core.region;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.common.io.ByteSource;
import com.google.common.io.ByteStreams;
import com.google.common.primitives.Longs;
import io.armillary.api.dimension.Words;
import io.armillary.core.sky.CellRanges;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.LongConsumer;
import java.util.zip.GZIPInputStream;
import java.util.zip.ZipException;
import org.jspecify.annotations.Nullable;

/**
 * A FITS file of HEALPix cells: a MOC of version 1 or 2, or a multi-order map of probability such
 * as comes with a gravitational-wave alert. Any fault is an illegal argument.
 */
public final class MocFile {
  private static final byte[] FITS = "SIMPLE  =".getBytes(UTF_8);
  private static final String DENSITY = "PROBDENSITY";
  private static final long MAX_BYTES = 1 << 28;
  private static final int HEAP_OF_A_ROW = 64;

  /** A cell by its NUNIQ number, with its probability for each steradian. */
  private record LikelyCell(long uniq, double density) {
    double probability() {
      return Math.scalb(density, -2 * order(uniq));
    }
  }

  private final @Nullable CellRanges cells;

  /** The cells of a map of probability, the densest first. */
  private final List<LikelyCell> likely;

  private MocFile(@Nullable CellRanges cells, List<LikelyCell> likely) {
    this.cells = cells;
    this.likely = likely;
  }

  /** Returns whether some bytes start as FITS does, gzipped or not. */
  public static boolean isFits(ByteSource bytes) {
    try (InputStream in = open(bytes)) {
      return Arrays.equals(in.readNBytes(FITS.length), FITS);
    } catch (ZipException | EOFException damaged) {
      return false;
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  public static MocFile read(ByteSource bytes) {
    return read(bytes, heap -> {});
  }

  /**
   * Reads a file whose size may not tell what it holds.
   *
   * @param unpacking is told how many bytes of heap a gzipped file needs, before its rows are read
   */
  public static MocFile read(ByteSource bytes, LongConsumer unpacking) {
    try (InputStream in = open(bytes)) {
      if (!isFits(bytes)) {
        throw new IllegalArgumentException("it is not a FITS file");
      }
      FitsNumbers table = new FitsNumbers(in);
      check(table);
      if (isGzipped(bytes)) {
        unpacking.accept(
            HEAP_OF_A_ROW
                * Longs.constrainToRange(table.integer("NAXIS2"), 0, CellRanges.MAX_SIZE));
      }
      return read(table);
    } catch (ZipException | EOFException e) {
      throw new IllegalArgumentException("the FITS file is damaged or cut short", e);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** Returns how many cells or ranges it holds in memory. */
  public int size() {
    return cells == null ? likely.size() : cells.size();
  }

  /** Returns the cells of a MOC, or nothing for a map of probability, which has the whole sky. */
  public Optional<CellRanges> cells() {
    return Optional.ofNullable(cells);
  }

  /** Returns the fewest of the densest cells that hold a share of the probability. */
  public CellRanges credibleRegion(double level) {
    if (cells != null) {
      throw new IllegalArgumentException(
          "the MOC has no probabilities, so it takes no credible level");
    }
    if (!(level > 0 && level <= 1)) {
      throw new IllegalArgumentException("a credible level is above 0 and at most 1, not " + level);
    }
    double wanted = level * likely.stream().mapToDouble(LikelyCell::probability).sum();
    CellRanges.Builder region = new CellRanges.Builder();
    double held = 0;
    for (int i = 0; i < likely.size() && (held < wanted || level == 1); i++) {
      held += likely.get(i).probability();
      add(region, likely.get(i).uniq());
    }
    return region.build();
  }

  private static MocFile read(FitsNumbers table) throws IOException {
    long rows = table.integer("NAXIS2");
    FitsNumbers.NumberColumn numbers =
        table.columns().getOrDefault("UNIQ", table.columns().values().iterator().next());
    FitsNumbers.NumberColumn density = table.columns().get(DENSITY);
    CellRanges.Builder cells = new CellRanges.Builder();
    if (table.text("ORDERING").equals("RANGE")) {
      // Narrower integers count the cells of the finest order that fits in them.
      int order =
          numbers.type().equals("I") ? 5 : numbers.type().equals("J") ? 13 : CellRanges.ORDER;
      for (long row = 0; row < rows; row += 2) {
        table.nextRow();
        long first = table.integer(numbers);
        table.nextRow();
        cells.add(order, first, table.integer(numbers) - 1);
      }
      return new MocFile(cells.build(), List.of());
    }
    List<LikelyCell> likely = new ArrayList<>();
    for (long row = 0; row < rows; row++) {
      table.nextRow();
      add(cells, table.integer(numbers));
      if (density != null && table.real(density) > 0) {
        likely.add(new LikelyCell(table.integer(numbers), table.real(density)));
      }
    }
    likely.sort(Comparator.comparingDouble(LikelyCell::density).reversed());
    if (density != null && (likely.isEmpty() || Double.isInfinite(likely.get(0).density()))) {
      throw new IllegalArgumentException(
          "the map's probabilities do not have a finite sum above 0");
    }
    return new MocFile(density == null ? cells.build() : null, likely);
  }

  private static void check(FitsNumbers table) {
    String ordering = table.text("ORDERING");
    if (ordering.equals("NESTED") || ordering.equals("RING")) {
      throw new IllegalArgumentException(
          "the FITS file is a HEALPix map of one order; give its multi-order form, or a MOC");
    }
    if (!ordering.equals("NUNIQ")
        && !ordering.equals("RANGE")
        && !(ordering.isEmpty() && table.columns().containsKey("UNIQ"))) {
      throw new IllegalArgumentException(
          "the FITS file is no MOC, whose ORDERING is NUNIQ or RANGE");
    }
    if (!List.of("", "SPACE").contains(table.text("MOCDIM"))
        || table.text("MOC").contains("TIME")) {
      throw new IllegalArgumentException(
          "the MOC has times, and only one of the sky alone is a region");
    }
    if (!List.of("", "C", "ICRS").contains(table.text("COORDSYS"))) {
      throw new IllegalArgumentException(
          "a MOC is in ICRS, whose COORDSYS is C, not " + Words.show(table.text("COORDSYS")));
    }
    if (ordering.equals("RANGE") && table.integer("NAXIS2") % 2 == 1) {
      throw new IllegalArgumentException("the MOC's last range has no end");
    }
    if (table.columns().size() > 1 && !table.columns().containsKey(DENSITY)) {
      throw new IllegalArgumentException(
          "the FITS file is a map of values other than "
              + DENSITY
              + "; give a MOC of the cells that matter");
    }
  }

  private static void add(CellRanges.Builder cells, long uniq) {
    if (uniq < 4) {
      throw new IllegalArgumentException("a MOC's NUNIQ numbers start at 4, unlike " + uniq);
    }
    long cell = uniq - (4L << (2 * order(uniq)));
    cells.add(order(uniq), cell, cell);
  }

  private static int order(long uniq) {
    return (Long.SIZE - 3 - Long.numberOfLeadingZeros(uniq)) / 2;
  }

  private static boolean isGzipped(ByteSource bytes) throws IOException {
    return Arrays.equals(bytes.slice(0, 2).read(), new byte[] {0x1f, (byte) 0x8b});
  }

  private static InputStream open(ByteSource bytes) throws IOException {
    boolean gzipped = isGzipped(bytes);
    InputStream in = bytes.openStream();
    try {
      return ByteStreams.limit(gzipped ? new GZIPInputStream(in) : in, MAX_BYTES);
    } catch (IOException e) {
      in.close();
      throw e;
    }
  }
}
