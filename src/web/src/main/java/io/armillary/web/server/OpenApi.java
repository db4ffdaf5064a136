package io.armillary.web.server;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.common.io.Resources;
import java.io.IOException;
import org.yaml.snakeyaml.LoaderOptions;
import org.yaml.snakeyaml.Yaml;
import org.yaml.snakeyaml.constructor.SafeConstructor;

/**
 * The description of the routes. Its source uses YAML's aliases, which many OpenAPI tools limit;
 * what is served has none.
 */
final class OpenApi {
  private OpenApi() {}

  static Object tree() throws IOException {
    LoaderOptions options = new LoaderOptions();
    options.setMaxAliasesForCollections(Integer.MAX_VALUE);
    return new Yaml(new SafeConstructor(options))
        .load(Resources.toString(Resources.getResource(OpenApi.class, "openapi.yaml"), UTF_8));
  }
}
