package dev.lowvar.bench.speed;

import static dev.lowvar.bench.speed.Runs.rounded;

import dev.lowvar.bench.speed.Posterior.Group;
import dev.lowvar.bench.speed.Runs.Truth;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.ToDoubleFunction;
import java.util.stream.DoubleStream;
import org.apache.commons.math3.stat.StatUtils;

/** Runs each row on Lowvar and then on its peers, and prints Markdown tables. */
public final class Comparison {
  private record Outcome(Jobs jobs, Peers.Answer stan, double overStan, double overControlled) {}

  private final Service service;
  private final int seeds;
  private final Set<String> versions = new TreeSet<>();

  /** With {@code seeds} 0, each row takes as many as fit its time. */
  public Comparison(Service service, int seeds) {
    this.service = service;
    this.seeds = seeds;
  }

  /** A row that fails is reported and the others go on; the call then fails at the end. */
  public void print(List<Posterior> rows) throws IOException, InterruptedException {
    heading(
        "posterior",
        "Lowvar's draws/s",
        "Stan's",
        "over Stan",
        "the same, to the precision asked",
        "over Stan with control variates",
        "over JAGS",
        "over Stan, tail quantiles",
        "largest z");
    List<Outcome> outcomes = new ArrayList<>();
    for (Posterior row : rows) {
      try {
        outcomes.add(compare(row));
      } catch (IOException failure) {
        line(row.name(), "failed: " + failure.getMessage());
      }
    }
    printCosts(outcomes);
    printTotals(outcomes);
    if (outcomes.size() < rows.size()) {
      throw new IOException((rows.size() - outcomes.size()) + " rows failed");
    }
  }

  private Outcome compare(Posterior row) throws IOException, InterruptedException {
    Jobs jobs = Jobs.run(service, row, seeds);
    Runs ours = jobs.means();
    Peers.Answer stan = peer("stan.R", jobs);
    Truth truth =
        row.reference()
            .map(
                known ->
                    new Truth(
                        Peers.numbers(known.get("mean")),
                        Peers.numbers(known.get("mcse")),
                        Peers.numbers(known.get("sd"))))
            .orElse(Truth.unknown(stan.sd()));
    // Stan's controlled means are the more exact, so they make the sharper check.
    Truth check = row.reference().isPresent() ? truth : stan.runs("controlled").asTruth(stan.sd());
    double[] twice =
        DoubleStream.concat(Arrays.stream(truth.sd()), Arrays.stream(truth.sd())).toArray();
    // A job often ends far more precise than it was asked to be.
    double asked =
        jobs.results().size() / jobs.seconds() / (row.group().precision * row.group().precision);
    Runs.Ratio overStan = ours.over(stan.runs("means"), truth);
    Runs.Ratio overControlled = ours.over(stan.runs("controlled"), truth);
    line(
        row.name(),
        rounded(ours.speed(truth)),
        rounded(stan.runs("means").speed(truth)),
        overStan,
        rounded(Math.min(ours.speed(truth), asked) / stan.runs("means").speed(truth)),
        overControlled,
        row.group() == Group.LOGISTIC ? ours.over(peer("jags.R", jobs).runs("means"), truth) : "",
        jobs.tails().over(stan.tails(), Truth.unknown(twice)),
        rounded(ours.largestZ(check)));
    return new Outcome(jobs, stan, overStan.value(), overControlled.value());
  }

  private Peers.Answer peer(String script, Jobs jobs) throws IOException, InterruptedException {
    Peers.Answer answer = Peers.run(script, jobs.row(), jobs.results().size(), jobs.seconds());
    versions.add(answer.json().get("version").asString());
    return answer;
  }

  private static void printCosts(List<Outcome> outcomes) {
    heading(
        "posterior",
        "method",
        "seeds",
        "reliable",
        "precision met",
        "CPU ms a job",
        "of that, the run",
        "evaluations a job",
        "of those, warm-up",
        "µs an evaluation",
        "Stan's µs a gradient",
        "Stan's metric",
        "first answer, s");
    for (Outcome outcome : outcomes) {
      Jobs jobs = outcome.jobs();
      int count = jobs.results().size();
      line(
          jobs.row().name(),
          jobs.methods(),
          count,
          jobs.reliable(),
          jobs.precise(),
          rounded(1e3 * jobs.seconds() / count),
          rounded(1e3 * jobs.cost("cpuSeconds") / count),
          rounded(jobs.cost("evaluations") / count),
          rounded(jobs.cost("warmupEvaluations") / count),
          rounded(1e6 * jobs.cost("cpuSeconds") / jobs.cost("evaluations")),
          rounded(
              1e6
                  * outcome.stan().runs("means").seconds()
                  / outcome.stan().json().get("gradients").asDouble()),
          outcome.stan().json().get("setting").asString(),
          rounded(jobs.firstSeconds()));
    }
  }

  private void printTotals(List<Outcome> outcomes) throws IOException, InterruptedException {
    heading(
        "group",
        "precision",
        "rows",
        "over Stan: least",
        "median",
        "over Stan with control variates: least",
        "median",
        "first answer, median s");
    for (Group group : Group.values()) {
      List<Outcome> own = outcomes.stream().filter(o -> o.jobs().row().group() == group).toList();
      if (!own.isEmpty()) {
        line(
            group.word(),
            group.precision,
            own.size(),
            least(own, Outcome::overStan),
            median(own, Outcome::overStan),
            least(own, Outcome::overControlled),
            median(own, Outcome::overControlled),
            median(own, outcome -> outcome.jobs().firstSeconds()));
      }
    }
    System.out.printf(
        "%nReady %s s after launch, with %s threads and %s vector lanes. Peers: %s.%n",
        rounded(service.readySeconds),
        service.info().get("threads"),
        service.info().get("vectorLanes"),
        String.join(", ", versions));
  }

  private static String least(List<Outcome> outcomes, ToDoubleFunction<Outcome> figure) {
    return rounded(outcomes.stream().mapToDouble(figure).min().orElseThrow());
  }

  private static String median(List<Outcome> outcomes, ToDoubleFunction<Outcome> figure) {
    return rounded(StatUtils.percentile(outcomes.stream().mapToDouble(figure).toArray(), 50));
  }

  static void heading(String... titles) {
    System.out.println();
    line((Object[]) titles);
    System.out.println("|" + "---|".repeat(titles.length));
  }

  static void line(Object... cells) {
    System.out.println(
        "| " + String.join(" | ", Arrays.stream(cells).map(String::valueOf).toList()) + " |");
  }
}
