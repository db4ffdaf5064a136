package io.armillary.web.tap;

import com.google.common.collect.ImmutableListMultimap;
import com.google.common.primitives.Ints;
import io.armillary.store.job.Jobs;
import io.armillary.web.access.Guard;
import io.armillary.web.exchange.Exchange;
import jakarta.enterprise.context.ApplicationScoped;
import jakarta.inject.Inject;
import java.time.Duration;
import java.util.List;

/** Says what the service can do, in the terms of VOSI and TAPRegExt. */
@ApplicationScoped
public class Capabilities {
  private static final String STANDARDS = "ivo://ivoa.net/std/";
  private static final String TAP_REG_EXT = STANDARDS + "TAPRegExt#";

  /** COALESCE is left out, since validators older than ADQL 2.1 take its kind for an error. */
  private static final ImmutableListMultimap<String, String> FEATURES =
      ImmutableListMultimap.<String, String>builder()
          .putAll(
              "adqlgeo",
              "POINT",
              "CIRCLE",
              "BOX",
              "POLYGON",
              "REGION",
              "CONTAINS",
              "INTERSECTS",
              "DISTANCE",
              "AREA",
              "CENTROID",
              "COORD1",
              "COORD2",
              "COORDSYS")
          .putAll("adql-string", "LOWER", "UPPER", "ILIKE")
          .putAll("adql-sets", "UNION", "EXCEPT", "INTERSECT")
          .put("adql-common-table", "WITH")
          .put("adql-type", "CAST")
          .put("adql-offset", "OFFSET")
          .putAll("udf", "URL_ENCODE(text VARCHAR) -> VARCHAR", "DIAMETER(area REGION) -> DOUBLE")
          .build();

  @Inject private TapService service;
  @Inject private Jobs jobs;
  @Inject private Exchange exchange;
  @Inject private Guard guard;

  byte[] document(TapAddresses addresses) {
    XmlDocument xml =
        new XmlDocument()
            .open(
                "vosi:capabilities",
                "xmlns:vosi",
                "http://www.ivoa.net/xml/VOSICapabilities/v1.0",
                "xmlns:vr",
                "http://www.ivoa.net/xml/VOResource/v1.0",
                "xmlns:vs",
                "http://www.ivoa.net/xml/VODataService/v1.1",
                "xmlns:tr",
                "http://www.ivoa.net/xml/TAPRegExt/v1.0",
                "xmlns:xsi",
                XmlDocument.XSI);
    tap(xml, addresses);
    resource(xml, "VOSI#capabilities", addresses.resource("capabilities"));
    resource(xml, "VOSI#availability", addresses.resource("availability"));
    resource(xml, "VOSI#tables", addresses.resource("tables"));
    resource(xml, "VOSI#tables-1.1", addresses.resource("tables"));
    return xml.open("capability", "standardID", STANDARDS + "DALI#examples")
        .open("interface", "xsi:type", "vr:WebBrowser")
        .add("accessURL", addresses.resource("examples"), "use", "full")
        .bytes();
  }

  private void tap(XmlDocument xml, TapAddresses addresses) {
    xml.open("capability", "standardID", STANDARDS + "TAP", "xsi:type", "tr:TableAccess")
        .open("interface", "xsi:type", "vs:ParamHTTP", "role", "std", "version", "1.1")
        .add("accessURL", addresses.root(), "use", "base")
        .add("securityMethod", guard.readsAreOpen() ? "" : null)
        .add("securityMethod", "", "standardID", "ivo://ivoa.net/sso#BasicAA")
        .close();
    service.models().forEach(model -> xml.add("dataModel", model.title(), "ivo-id", model.id()));
    xml.open("language").add("name", "ADQL");
    List.of("2.0", "2.1")
        .forEach(version -> xml.add("version", version, "ivo-id", STANDARDS + "ADQL#v" + version));
    FEATURES
        .asMap()
        .forEach(
            (kind, forms) -> {
              xml.open("languageFeatures", "type", TAP_REG_EXT + "features-" + kind);
              forms.forEach(form -> xml.open("feature").add("form", form).close());
              xml.close();
            });
    xml.close();
    for (ResultFormat format : ResultFormat.ALL) {
      xml.open("outputFormat", "ivo-id", format.standardId()).add("mime", format.requestType());
      format.aliases().forEach(alias -> xml.add("alias", alias));
      xml.close();
    }
    xml.add("uploadMethod", "", "ivo-id", TAP_REG_EXT + "upload-inline");
    // The only addresses that it takes are those of its own results.
    xml.add("uploadMethod", "", "ivo-id", TAP_REG_EXT + "upload-http");
    limit(xml, "retentionPeriod", jobs.lifetime());
    limit(xml, "executionDuration", jobs.timeLimit());
    xml.open("uploadLimit").add("hard", exchange.bodyLimit(), "unit", "byte").close().close();
  }

  private static void limit(XmlDocument xml, String name, Duration limit) {
    int seconds = Ints.saturatedCast(limit.toSeconds());
    xml.open(name).add("default", seconds).add("hard", seconds).close();
  }

  private static void resource(XmlDocument xml, String standard, String address) {
    xml.open("capability", "standardID", STANDARDS + standard)
        .open("interface", "xsi:type", "vs:ParamHTTP", "role", "std")
        .add("accessURL", address, "use", "full")
        .close()
        .close();
  }
}
