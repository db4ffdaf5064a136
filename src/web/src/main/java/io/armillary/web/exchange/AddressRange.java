package io.armillary.web.exchange;

import com.google.common.net.InetAddresses;
import java.math.BigInteger;
import java.net.InetAddress;

/** The IP addresses that share their first bits with one. */
record AddressRange(InetAddress start, int bits) {
  /**
   * Reads an address, or a range such as {@code 10.0.0.0/8}. No name is looked up.
   *
   * @throws IllegalArgumentException for anything else
   */
  static AddressRange parse(String text) {
    int slash = text.indexOf('/');
    InetAddress start = InetAddresses.forString(slash < 0 ? text : text.substring(0, slash));
    int bits = slash < 0 ? length(start) : Integer.parseInt(text.substring(slash + 1));
    if (bits < 0 || bits > length(start)) {
      throw new IllegalArgumentException();
    }
    return new AddressRange(start, bits);
  }

  /** Returns whether some text is an address in this range. */
  boolean contains(String text) {
    // An address of IPv6 may end with its network interface.
    String bare = text.replaceFirst("%.*", "");
    if (!InetAddresses.isInetAddress(bare)) {
      return false;
    }
    InetAddress address = InetAddresses.forString(bare);
    return length(address) == length(start) && network(address).equals(network(start));
  }

  private BigInteger network(InetAddress address) {
    return InetAddresses.toBigInteger(address).shiftRight(length(address) - bits);
  }

  private static int length(InetAddress address) {
    return Byte.SIZE * address.getAddress().length;
  }
}
