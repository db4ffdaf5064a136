package io.armillary.bench.command;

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
  public String demoQuery() {
    return DemoSurvey.FIRST_QUERY;
  }
}
