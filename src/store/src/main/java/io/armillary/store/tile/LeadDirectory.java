package io.armillary.store.tile;

import com.google.common.collect.SetMultimap;
import com.google.common.collect.Sets;
import com.google.common.primitives.Longs;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;

/** Says which tiles hold the rows of each lead key. It may name tiles that no longer do. */
public final class LeadDirectory {
  static final LeadDirectory EMPTY = new LeadDirectory(List.of(), 0);

  private static final int ENTRY_BYTES = 150;

  @SuppressWarnings("ArrayRecordComponent") // It is never compared.
  private record Listing(LeadKey lead, long[] tiles) {}

  private final List<Listing> listings;
  private final long[] numbers;
  private final long bytes;

  private LeadDirectory(List<Listing> listings, long bytes) {
    this.listings = listings;
    this.numbers = new long[listings.size()];
    Arrays.setAll(numbers, i -> listings.get(i).lead().number());
    this.bytes = bytes;
  }

  public int size() {
    return numbers.length;
  }

  public LeadKey lead(int index) {
    return listings.get(index).lead();
  }

  /** Visits each stretch of leads whose numbers are among some keys. */
  public void forLeads(KeyRanges keys, KeyRanges.StretchVisitor visitor) {
    keys.forEachStretch(numbers, visitor);
  }

  long[] tiles(int index) {
    return listings.get(index).tiles();
  }

  long bytes() {
    return bytes;
  }

  LeadDirectory with(SetMultimap<LeadKey, Long> added) {
    List<Listing> merged = new ArrayList<>(size() + added.keySet().size());
    long more = 0;
    int copied = 0;
    for (LeadKey lead : new TreeSet<>(added.keySet())) {
      int found =
          Collections.binarySearch(
              listings, new Listing(lead, new long[0]), Comparator.comparing(Listing::lead));
      merged.addAll(listings.subList(copied, found < 0 ? -found - 1 : found));
      copied = found < 0 ? -found - 1 : found + 1;
      long[] before = found < 0 ? new long[0] : tiles(found);
      long[] tiles = Longs.toArray(Sets.union(added.get(lead), Set.copyOf(Longs.asList(before))));
      merged.add(new Listing(lead, tiles));
      more += (found < 0 ? ENTRY_BYTES : 0) + (long) Long.BYTES * (tiles.length - before.length);
    }
    merged.addAll(listings.subList(copied, size()));
    return new LeadDirectory(merged, bytes + more);
  }
}
