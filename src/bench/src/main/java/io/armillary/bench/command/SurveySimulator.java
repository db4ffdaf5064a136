package io.armillary.bench.command;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.common.io.Resources;
import io.armillary.bench.survey.DemoSurvey;
import io.armillary.bench.survey.StandardRecords;
import io.armillary.cli.command.Simulator;
import java.io.IOException;
import java.io.OutputStream;
import java.util.concurrent.Callable;

/** Gives the command line its benchmark and its demo. */
public final class SurveySimulator implements Simulator {
  @Override
  public Callable<Integer> benchCommand() {
    return new BenchCommand();
  }

  @Override
  public void exportDemo(OutputStream out) throws IOException {
    StandardRecords.export(DemoSurvey.records(), out);
  }

  @Override
  public String demoMapping() throws IOException {
    return Resources.toString(Resources.getResource(DemoSurvey.class, "demo-tap.yaml"), UTF_8);
  }

  @Override
  public String demoQuery() {
    return DemoSurvey.FIRST_QUERY;
  }
}
