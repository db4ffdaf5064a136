package io.armillary.core.table;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.google.common.io.ByteSource;
import com.google.common.primitives.Bytes;
import io.armillary.core.text.EntryReader;
import io.armillary.core.text.FileEntry;
import io.armillary.core.text.TextSource;
import java.io.IOException;
import java.nio.charset.Charset;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

class TableEntriesTest {
  private static final String CLEAN = "id,target_name,seconds\n1,Caf\u00e9,30.5\n2,,15\n";
  private static final List<String> ROWS = List.of("1 Caf\u00e9 30.5", "2 null 15.0");

  @ParameterizedTest
  @CsvSource({
    "UTF-8, false",
    "UTF-8, true",
    "UTF-16LE, true",
    "UTF-16LE, false",
    "UTF-16BE, true",
    "UTF-16BE, false",
    "windows-1252, false"
  })
  void everyEncodingGivesTheSameRows(Charset charset, boolean marked) throws IOException {
    assertThat(rows(((marked ? "\uFEFF" : "") + CLEAN).getBytes(charset))).isEqualTo(ROWS);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "id,target_name,seconds\r\n1,Caf\u00e9,30.5\r\n2,,15",
        "id,target_name,seconds\r1,Caf\u00e9,30.5\r2,,15\r",
        "ID;Target Name;Seconds\n1;Caf\u00e9;30,5\n2;;15\n",
        "sep=;\nid;target_name;seconds\n1;Caf\u00e9;30,5\n2;;15\n",
        "seconds\tid\ttarget-name\n30.5\t1\tCaf\u00e9\n15\t2\t\n",
        "Night log, \"June\n\n# id , target_name , seconds,,\n1 , \"Caf\u00e9\" , 30.5,,\n,,,,\n\n2,,15,,\n\n",
        "[June log]\nid,target_name,seconds\n1,Caf\u00e9,30.5\n2,,15\n",
        "[{\"id\":1,\"target_name\":\"Caf\u00e9\",\"seconds\":30.5},\n{\"id\":2,\"seconds\":15}]",
        "{\"id\":1,\"target_name\":\"Caf\u00e9\",\"seconds\":30.5}\r\n\r\n{\"id\":2,\"seconds\":15}\r\n",
        "{\"rows\":[{\"id\":1,\"target_name\":\"Caf\u00e9\",\"seconds\":30.5},{\"id\":2,\"seconds\":15}],\"next\":null}"
      })
  void aMessyFileGivesTheSameRowsAsTheCleanOne(String text) throws IOException {
    assertThat(rows(text.getBytes(UTF_8))).isEqualTo(ROWS);
  }

  static Stream<Arguments> broken() {
    return Stream.of(
        Arguments.of(" \n", "the file is empty"),
        Arguments.of("a,b\n1,2\n", "line 1: it is not JSON"),
        Arguments.of("title\nid,ID\n", "line 2: two columns stand for id"),
        Arguments.of(CLEAN + "3,x,1,5\n", "line 4: the row's 4 cells"),
        Arguments.of("title\n" + CLEAN + "3,\"two\nlines\",1\n4,x\n", "line 7: the row's 2 cells"),
        Arguments.of(CLEAN + "3,\"open,1\n4,x,1\n", "line 4: a quote is left open"),
        Arguments.of(CLEAN + "3,\"" + "x".repeat(1 << 21), "line 4: one value is longer"),
        Arguments.of("[{\"id\":1,\"seconds\":1},\n[]]", "line 2: expected a mapping"),
        Arguments.of("[{\"id\":1,\"seconds\":1},\n", "bad JSON"));
  }

  @ParameterizedTest(name = "{1}")
  @MethodSource("broken")
  void aBrokenFileIsRefusedWithItsLine(String text, String cause) {
    assertThatThrownBy(() -> rows(text.getBytes(UTF_8)))
        .isInstanceOf(IllegalArgumentException.class)
        .hasMessageContaining(cause);
  }

  @ParameterizedTest
  @ValueSource(ints = {0, 5000})
  void damagedUtf8IsAnErrorAndNotAnotherEncoding(int rowsBefore) {
    byte[] bytes =
        Bytes.concat(
            (CLEAN + "3,x,1\n".repeat(rowsBefore) + "4,").getBytes(UTF_8),
            new byte[] {(byte) 0xE9, ',', '1'});
    assertThatThrownBy(() -> rows(bytes))
        .isInstanceOf(IllegalArgumentException.class)
        .hasMessageContaining("line " + (rowsBefore + 4) + ": the text is not valid");
  }

  private static List<String> rows(byte[] bytes) throws IOException {
    List<String> rows = new ArrayList<>();
    try (EntryReader entries =
        TableEntries.open(
            new TextSource(ByteSource.wrap(bytes), null),
            name -> List.of("id", "target_name", "seconds").contains(name) ? name : null,
            notice -> {})) {
      for (FileEntry entry = entries.next(); entry != null; entry = entries.next()) {
        rows.add(
            entry.get("id").integer()
                + " "
                + entry.get("target_name").optionalString()
                + " "
                + entry.get("seconds").number());
      }
    }
    return rows;
  }
}
