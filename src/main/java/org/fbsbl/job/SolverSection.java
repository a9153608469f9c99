package org.fbsbl.job;

import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.BiFunction;
import java.util.function.Function;
import org.fbsbl.config.Limits;
import org.fbsbl.config.Section;
import org.fbsbl.config.Value;
import org.fbsbl.solver.Algorithm;
import org.fbsbl.solver.Fbsbl;
import org.fbsbl.solver.Goal;
import org.fbsbl.solver.Hyperprior;
import org.fbsbl.solver.Setting;

/** The {@code solver} keys of a job file. */
final class SolverSection {
  private final Section section;
  private Fbsbl solver;
  private final String choice;

  SolverSection(Section section) {
    this.section =
        section.allowing(
            "algorithm",
            "schedule",
            "goal",
            "false_alarm",
            "min_active",
            "max_active",
            "component_snr_db",
            "prune_below",
            "prior",
            "chi",
            "noise",
            "noise_variance",
            "noise_prior",
            "tolerance",
            "max_iterations");
    List<String> algorithms =
        List.of("fbsbl", "va-bsbl", "bsbl-em", "bsbl-bo", "doa-sbl", "oracle");
    String name = section.get("algorithm", value -> value.oneOf(algorithms), "fbsbl");
    if (name.equals("fbsbl")) {
      name =
          section.get("schedule", value -> value.oneOf(List.of("adaptive", "paper")), "adaptive");
      choice = "schedule: " + name;
    } else {
      choice = "algorithm: " + name;
      section.refuse("under " + choice, "schedule");
    }
    solver = Fbsbl.using(Algorithm.valueOf(name.toUpperCase(Locale.ROOT).replace('-', '_')));
  }

  Fbsbl read(Goal usualGoal) {
    if (uses(Setting.GOAL, "goal", "false_alarm")) {
      readGoal(usualGoal);
    }
    if (uses(Setting.MAX_ACTIVE, "max_active")) {
      solver =
          section.optional("max_active", Value::count).map(solver::withMaxActive).orElse(solver);
    }
    if (uses(Setting.GOAL, "min_active")) {
      solver =
          section.checked(
              "min_active",
              () ->
                  section
                      .optional("min_active", value -> (int) value.whole(0, Limits.FRAME_VALUES))
                      .map(solver::withMinActive)
                      .orElse(solver));
    }
    if (uses(Setting.COMPONENT_SNR, "component_snr_db") && section.has("max_active")) {
      section.refuse("as max_active is given", "component_snr_db");
    } else if (uses(Setting.COMPONENT_SNR)) {
      solver =
          section
              .optional("component_snr_db", Value::number)
              .map(solver::withComponentSnrDb)
              .orElse(solver);
    }
    boolean prunes = !uses(Setting.PRIOR, "prior") || readPrior().canPrune();
    if (!prunes) {
      section.refuse("under a prior that cannot prune", "prune_below");
    } else if (uses(Setting.PRUNING, "prune_below")) {
      set(
          "prune_below",
          Value::number,
          solver.algorithm().defaultPruneBelow(),
          Fbsbl::withPruneBelow);
    }
    if (uses(Setting.CHI, "chi")) {
      set("chi", Value::number, 1.0, Fbsbl::withChi);
    }
    readNoise();
    if (uses(Setting.ITERATION, "tolerance", "max_iterations")) {
      set("tolerance", Value::number, Fbsbl.DEFAULT_TOLERANCE, Fbsbl::withTolerance);
      set(
          "max_iterations",
          Value::count,
          solver.algorithm().defaultMaxIterations(),
          Fbsbl::withMaxIterations);
    }
    return solver;
  }

  private Hyperprior readPrior() {
    Section keys = section.section("prior").allowing("a", "b", "c");
    Hyperprior usual = solver.algorithm().defaultPrior();
    double a = keys.get("a", Value::number, usual.a());
    double b = keys.get("b", Value::number, usual.b());
    double c = keys.get("c", Value::number, usual.c());
    Hyperprior prior = section.checked("prior", () -> new Hyperprior(a, b, c));
    solver = solver.withPrior(prior);
    return prior;
  }

  private void readGoal(Goal usual) {
    String goal =
        section.get(
            "goal",
            value -> value.oneOf(List.of("detect", "reconstruct")),
            usual.name().toLowerCase(Locale.ROOT));
    if (goal.equals("detect")) {
      set("false_alarm", Value::number, Fbsbl.DEFAULT_FALSE_ALARM, Fbsbl::withFalseAlarm);
    } else {
      section.refuse("under goal: reconstruct", "false_alarm");
      solver = solver.withGoal(Goal.RECONSTRUCT);
    }
  }

  private void readNoise() {
    Optional<Double> known = section.optional("noise_variance", Value::positive);
    if (known.isPresent()) {
      section.refuse("as noise_variance is given", "noise_prior");
      solver = solver.withNoiseVariance(known.get());
    } else if (uses(Setting.NOISE_PRIOR, "noise_prior")) {
      Section prior = section.section("noise_prior").allowing("shape", "rate");
      double shape = prior.get("shape", Value::number, 0.0);
      double rate = prior.get("rate", Value::number, 0.0);
      solver = section.checked("noise_prior", () -> solver.withNoisePrior(shape, rate));
    }
  }

  private boolean uses(Setting setting, String... keys) {
    if (!solver.algorithm().uses(setting)) {
      boolean forPaper = solver.algorithm() == Algorithm.ADAPTIVE && Algorithm.PAPER.uses(setting);
      section.refuse("under " + choice + (forPaper ? " (it is for schedule: paper)" : ""), keys);
    }
    return solver.algorithm().uses(setting);
  }

  private <T> void set(
      String key, Function<Value, T> reader, T fallback, BiFunction<Fbsbl, T, Fbsbl> change) {
    solver = section.checked(key, () -> change.apply(solver, section.get(key, reader, fallback)));
  }
}
