package io.armillary.web.exchange;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class AddressRangeTest {
  @ParameterizedTest
  @CsvSource({
    "127.0.0.1,127.0.0.1,true",
    "127.0.0.1,127.0.0.2,false",
    "127.0.0.1,::ffff:127.0.0.1,true",
    "10.1.2.3/15,10.0.0.0,true",
    "10.1.2.3/15,10.2.0.0,false",
    "0.0.0.0/0,255.255.255.255,true",
    "0.0.0.0/0,::1,false",
    "0.0.0.0/0,localhost,false",
    "::1,0:0:0:0:0:0:0:1,true",
    "fe80::/10,febf::1%eth9,true",
    "fe80::/10,fec0::1,false"
  })
  void rangeHoldsTheAddressesWithItsFirstBits(String range, String address, boolean holds) {
    assertThat(AddressRange.parse(range).contains(address)).isEqualTo(holds);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {"localhost", "*", "10.0.0/8", "10.0.0.0/33", "10.0.0.0/-1", "10.0.0.0/", "::/129"})
  void anythingElseIsRefused(String text) {
    assertThatThrownBy(() -> AddressRange.parse(text)).isInstanceOf(IllegalArgumentException.class);
  }
}
