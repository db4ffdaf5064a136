package io.armillary.core.expression;

import io.armillary.api.error.InvalidQueryException;
import java.util.function.Function;
import org.antlr.v4.runtime.BaseErrorListener;
import org.antlr.v4.runtime.Parser;
import org.antlr.v4.runtime.RecognitionException;
import org.antlr.v4.runtime.Recognizer;
import org.antlr.v4.runtime.Token;
import org.antlr.v4.runtime.atn.PredictionMode;
import org.jspecify.annotations.Nullable;

/** Makes a generated parser stop at its first error. */
public final class SyntaxErrors {
  private SyntaxErrors() {}

  /** Has a parser throw what a function makes of the first token that does not fit. */
  public static void throwFrom(Parser parser, Function<Token, InvalidQueryException> error) {
    parser.getInterpreter().setPredictionMode(PredictionMode.SLL);
    parser.removeErrorListeners();
    parser.addErrorListener(
        new BaseErrorListener() {
          @Override
          public void syntaxError(
              Recognizer<?, ?> recognizer,
              Object symbol,
              int line,
              int position,
              String message,
              @Nullable RecognitionException cause) {
            throw error.apply((Token) symbol);
          }
        });
  }
}
