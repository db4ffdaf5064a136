package io.armillary.web.exchange;

import com.google.common.collect.ListMultimap;
import io.armillary.core.text.TextSource;

/** A request's body, or the one file of a form with the form's other fields. */
public record SentFile(TextSource content, ListMultimap<String, String> fields) {}
