package dev.lowvar.sampler.metropolis;

import static dev.lowvar.sampler.metropolis.Trials.estimates;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assertions.assertThrows;

import dev.lowvar.data.Field;
import dev.lowvar.data.InvalidInput;
import dev.lowvar.data.Json;
import dev.lowvar.sampler.Sampler;
import dev.lowvar.sampler.Setup;
import dev.lowvar.sampler.Summary;
import dev.lowvar.testing.Known;
import dev.lowvar.testing.OneThread;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.ObjectInputStream;
import java.io.ObjectOutputStream;
import java.util.List;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class MetropolisTest {
  private static final Known TARGET = Known.skewed(2, 3);
  private static final OneThread WORKERS = new OneThread(TARGET);

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      textBlock =
          """
          rwm  | {'warmup': 12000, 'control': 'efficiency'}
          mala | {'warmup': 200, 'kernels': [1, 2], 'controlVariate': true}
          ula  | {'warmup': 0}
          """)
  void checkpointsSlicesAndSummariesChangeNothing(String method, String options) throws Exception {
    Sampler sampler = create(method, options, 16, Trials.method(method).estimators());
    sampler.start(WORKERS, WORKERS.search(1));
    while (sampler.warmUp(WORKERS) < 1) {
      sampler = restored(sampler);
    }
    for (long goal : new long[] {1, 77, 600}) {
      while (sampler.iterations() < goal) {
        sampler.advance(WORKERS, goal);
      }
      sampler.summary();
      sampler = restored(sampler);
    }
    Summary undisturbed = Trials.run(method, options, TARGET, 600);
    assertThat(sampler.summary()).usingRecursiveComparison().isEqualTo(undisturbed);
  }

  @ParameterizedTest
  @ValueSource(strings = {"poisson-cv", "mcis", "lais"})
  void theEstimatorsAskedForDoNotChangeTheChains(String estimator) {
    Sampler sampler = create("rwm", "{'warmup': 100}", 16, List.of(estimator));
    sampler.start(WORKERS, WORKERS.search(1));
    assertThat(sampler.warmUp(WORKERS)).isEqualTo(1);
    sampler.advance(WORKERS, 200);
    Summary all = Trials.run("rwm", "{'warmup': 100}", TARGET, 200);

    assertThat(sampler.summary().estimates()).containsOnlyKeys(estimator, "plain");
    assertThat(estimates(sampler.summary(), "plain").mean())
        .isEqualTo(estimates(all, "plain").mean());
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      textBlock =
          """
          {'stepSize': 0}                                                  | /stepSize
          {'targetAcceptance': 1}                                          | /targetAcceptance
          {'control': 'none', 'targetAcceptance': 0.3}                     | /targetAcceptance
          {'control': 'moments', 'gradient': 'multi-chain'}                | /gradient
          {'control': 'efficiency', 'gradient': 'multi-chain'}             | /gradient
          {'mixture': 'subset', 'controlVariate': true}                    | /controlVariate
          {'kernels': []}                                                  | /kernels
          {'kernels': [1, 'wide']}                                         | /kernels/1
          {'kernels': [{'step': 1}]}                                       | /kernels/0/step
          {'kernels': [{'weight': -1}]}                                    | /kernels/0/weight
          {'kernels': [{'covariance': [[1]]}]}                             | /kernels/0/covariance
          {'kernels': [{'covariance': [[1, 2], [2, 1]]}]}                  | /kernels/0/covariance
          {'kernels': [{'covariance': [[1, 0.5], [0, 1]]}]}                | /kernels/0/covariance
          {'kernels': [{'covariance': [[1, 0], [0, 1]]}], 'control': 'moments'} | /control
          """)
  void badOptionsArePointedAt(String options, String pointer) {
    InvalidInput error =
        assertThrows(InvalidInput.class, () -> create("rwm", options, 2, List.of()));
    assertThat(error.faults().get(0).pointer()).isEqualTo(pointer);
  }

  private static Sampler create(
      String method, String options, int chains, List<String> estimators) {
    Field field = Field.root(Json.parse(options.replace('\'', '"')));
    Setup setup = new Setup(1, chains, 250, estimators, Long.MAX_VALUE);
    return Trials.method(method).factory().create(field, TARGET, setup);
  }

  private static Sampler restored(Sampler sampler) throws IOException, ClassNotFoundException {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (ObjectOutputStream out = new ObjectOutputStream(bytes)) {
      out.writeObject(sampler);
    }
    return (Sampler)
        new ObjectInputStream(new ByteArrayInputStream(bytes.toByteArray())).readObject();
  }
}
