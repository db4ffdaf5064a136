package io.armillary.web.exchange;

import com.google.common.base.Strings;
import com.google.common.collect.ImmutableListMultimap;
import com.google.common.collect.ListMultimap;
import io.armillary.api.error.LimitExceededException;
import io.armillary.core.text.Messages;
import io.armillary.core.text.TextSource;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.Charset;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import org.apache.james.mime4j.MimeException;
import org.apache.james.mime4j.MimeIOException;
import org.apache.james.mime4j.stream.EntityState;
import org.apache.james.mime4j.stream.Field;
import org.apache.james.mime4j.stream.MimeConfig;
import org.apache.james.mime4j.stream.MimeTokenStream;
import org.apache.james.mime4j.stream.NameValuePair;
import org.apache.james.mime4j.stream.RawField;
import org.apache.james.mime4j.stream.RawFieldParser;
import org.apache.james.mime4j.stream.RecursionMode;

/**
 * A body of {@code multipart/form-data}. It is parsed here, since servers differ in where they keep
 * parts and in what they bound. A part that is gzip has been unpacked.
 */
public final class MultipartForm {
  private static final int MAX_PARTS = 64;
  private static final int MAX_FIELD_BYTES = 16 << 20;
  private static final MimeConfig LIMITS =
      MimeConfig.custom()
          .setStrictParsing(true)
          .setMaxContentLen(-1)
          .setMaxLineLen(8192)
          .setMaxHeaderLen(8192)
          .setMaxHeaderCount(32)
          .build();

  /** A part is a file if it has a file's name. */
  private record FormPart(String name, boolean isFile, TextSource content) {}

  private final List<FormPart> parts;

  private MultipartForm(List<FormPart> parts) {
    this.parts = parts;
  }

  static MultipartForm read(InputStream in, String type, Spool spool, long limit)
      throws IOException {
    MimeTokenStream tokens = new MimeTokenStream(LIMITS);
    tokens.setRecursionMode(RecursionMode.M_NO_RECURSE);
    tokens.parseHeadless(in, type);
    List<FormPart> parts = new ArrayList<>();
    Map<String, String> parameters = new HashMap<>();
    int started = 0;
    try {
      for (EntityState state = tokens.getState();
          state != EntityState.T_END_OF_STREAM;
          state = tokens.next()) {
        if (state == EntityState.T_START_BODYPART) {
          parameters.clear();
          if (++started > MAX_PARTS) {
            throw new LimitExceededException(
                "Cannot take a form of more than " + MAX_PARTS + " parts.");
          }
        } else if (state == EntityState.T_FIELD) {
          Field header = tokens.getField();
          for (NameValuePair pair :
              RawFieldParser.DEFAULT
                  .parseRawBody(new RawField(header.getName(), header.getBody()))
                  .getParams()) {
            parameters.put(
                pair.getName().toLowerCase(Locale.ROOT), Strings.nullToEmpty(pair.getValue()));
          }
        } else if (state == EntityState.T_BODY) {
          String charset = parameters.get("charset");
          parts.add(
              new FormPart(
                  parameters.getOrDefault("name", ""),
                  parameters.containsKey("filename") || parameters.containsKey("filename*"),
                  new TextSource(
                      spool.take(tokens.getDecodedInputStream(), limit),
                      charset == null ? null : Charset.forName(charset))));
        }
      }
    } catch (MimeException | MimeIOException | IllegalArgumentException e) {
      throw malformed(
          "it is cut short, its boundary is not that of its Content-Type, or a part's header is malformed");
    }
    if (started == 0) {
      throw malformed("it has no parts, or its Content-Type has no boundary");
    }
    return new MultipartForm(parts);
  }

  /** Returns the values of the parts that are not files, by name. */
  public ListMultimap<String, String> fields() {
    ImmutableListMultimap.Builder<String, String> fields = ImmutableListMultimap.builder();
    long bytes = 0;
    try {
      for (FormPart part : parts) {
        if (!part.isFile()) {
          bytes += part.content().bytes().size();
          if (bytes > MAX_FIELD_BYTES) {
            throw new LimitExceededException(
                "Cannot take a form whose fields hold more than "
                    + MAX_FIELD_BYTES
                    + " bytes. Send a table as a file.");
          }
          fields.put(part.name(), part.content().read());
        }
      }
    } catch (CharacterCodingException e) {
      throw malformed("a field is not text");
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return fields.build();
  }

  /** Returns the first part of some name, whether or not it is marked as a file. */
  public Optional<TextSource> part(String name) {
    return parts.stream()
        .filter(part -> part.name().equals(name))
        .map(FormPart::content)
        .findFirst();
  }

  /** Returns the names of the parts that are files. */
  public List<String> fileNames() {
    return parts.stream().filter(FormPart::isFile).map(FormPart::name).toList();
  }

  /** Returns the form with its only part taken for a file, as a pasted table is sent. */
  MultipartForm withLonePartAsFile() {
    return parts.size() == 1
        ? new MultipartForm(
            List.of(new FormPart(parts.get(0).name(), true, parts.get(0).content())))
        : this;
  }

  TextSource onlyFile() {
    List<FormPart> files = parts.stream().filter(FormPart::isFile).toList();
    if (files.size() != 1) {
      throw malformed("this route takes one file, and the form has " + files.size());
    }
    return files.get(0).content();
  }

  private static Refusal malformed(String why) {
    return new Refusal(400, "bad-request", Messages.cannot("read the form", why));
  }
}
