package io.armillary.tests.http;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.common.base.Strings;
import com.google.common.primitives.Bytes;
import com.google.common.primitives.Ints;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import java.util.zip.Deflater;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import org.apache.parquet.format.ColumnChunk;
import org.apache.parquet.format.ColumnMetaData;
import org.apache.parquet.format.CompressionCodec;
import org.apache.parquet.format.DataPageHeader;
import org.apache.parquet.format.Encoding;
import org.apache.parquet.format.FieldRepetitionType;
import org.apache.parquet.format.FileMetaData;
import org.apache.parquet.format.PageHeader;
import org.apache.parquet.format.PageType;
import org.apache.parquet.format.RowGroup;
import org.apache.parquet.format.SchemaElement;
import org.apache.parquet.format.Type;
import org.apache.parquet.format.Util;

/** Binary files of a chosen size, which are quick to make since they hold little but zeros. */
final class LargeFiles {
  private static final int FITS_BLOCK = 2880;
  private static final byte[] PARQUET = "PAR1".getBytes(UTF_8);

  private LargeFiles() {}

  /** Returns a binary table of FITS. The data that follow its rows are its heap. */
  static byte[] fits(int width, int rows, byte[] data, String... cards) {
    Stream<String> sizes =
        Stream.of(
            "XTENSION= 'BINTABLE'",
            "BITPIX  = 8",
            "NAXIS   = 2",
            "NAXIS1  = " + width,
            "NAXIS2  = " + rows,
            "PCOUNT  = " + (data.length - width * rows),
            "GCOUNT  = 1");
    return Bytes.concat(
        header(Stream.of("SIMPLE  = T", "BITPIX  = 8", "NAXIS   = 0")),
        header(Stream.concat(sizes, Stream.of(cards))),
        data,
        new byte[Math.floorMod(-data.length, FITS_BLOCK)]);
  }

  /**
   * Returns a zip with one more file, of noise, which readers pass over and which lets the rest
   * grow.
   */
  static byte[] zip(int noise, Map<String, byte[]> files) throws IOException {
    return zip(noise, 0, files);
  }

  /** Returns a zip whose noise is followed by some mebibytes of zeros. */
  static byte[] zip(int noise, int zerosMib, Map<String, byte[]> files) throws IOException {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (ZipOutputStream zip = new ZipOutputStream(bytes)) {
      zip.setLevel(Deflater.BEST_SPEED);
      for (Map.Entry<String, byte[]> file : files.entrySet()) {
        zip.putNextEntry(new ZipEntry(file.getKey()));
        zip.write(file.getValue());
      }
      byte[] random = new byte[noise];
      new Random(1).nextBytes(random);
      zip.putNextEntry(new ZipEntry("__MACOSX/noise"));
      zip.write(random);
      byte[] zeros = new byte[1 << 20];
      for (int i = 0; i < zerosMib; i++) {
        zip.write(zeros);
      }
    }
    return bytes.toByteArray();
  }

  /**
   * Returns Parquet whose ra and dec share one page of zeros, with a note of some length in its
   * footer.
   */
  static byte[] parquet(int rows, int pageBytes, int noteBytes) throws IOException {
    return parquet(rows, pageBytes, noteBytes, 0);
  }

  /** Returns such Parquet with some bytes that are not used before its footer. */
  static byte[] parquet(int rows, int pageBytes, int noteBytes, int gapBytes) throws IOException {
    byte[] packed = Call.gzip(new byte[pageBytes]);
    ByteArrayOutputStream page = new ByteArrayOutputStream();
    Util.writePageHeader(
        new PageHeader(PageType.DATA_PAGE, pageBytes, packed.length)
            .setData_page_header(
                new DataPageHeader(rows, Encoding.PLAIN, Encoding.RLE, Encoding.RLE)),
        page);
    page.write(packed);
    List<SchemaElement> schema =
        new ArrayList<>(List.of(new SchemaElement("schema").setNum_children(2)));
    List<ColumnChunk> chunks = new ArrayList<>();
    for (String name : List.of("ra", "dec")) {
      schema.add(
          new SchemaElement(name)
              .setType(Type.DOUBLE)
              .setRepetition_type(FieldRepetitionType.REQUIRED));
      chunks.add(
          new ColumnChunk(0)
              .setMeta_data(
                  new ColumnMetaData(
                      Type.DOUBLE,
                      List.of(),
                      List.of(name),
                      CompressionCodec.GZIP,
                      rows,
                      pageBytes,
                      page.size(),
                      PARQUET.length)));
    }
    ByteArrayOutputStream footer = new ByteArrayOutputStream();
    Util.writeFileMetaData(
        new FileMetaData(1, schema, rows, List.of(new RowGroup(chunks, 0, rows)))
            .setCreated_by("x".repeat(noteBytes)),
        footer);
    return Bytes.concat(
        PARQUET,
        page.toByteArray(),
        new byte[gapBytes],
        footer.toByteArray(),
        Ints.toByteArray(Integer.reverseBytes(footer.size())),
        PARQUET);
  }

  private static byte[] header(Stream<String> cards) {
    String text =
        Stream.concat(cards, Stream.of("END"))
            .map(card -> Strings.padEnd(card, 80, ' '))
            .collect(Collectors.joining());
    return (text + " ".repeat(Math.floorMod(-text.length(), FITS_BLOCK))).getBytes(UTF_8);
  }
}
