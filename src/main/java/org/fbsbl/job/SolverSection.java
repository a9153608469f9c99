package org.fbsbl.job;

import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.BiFunction;
import java.util.function.Function;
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
            "max_active",
            "prior",
            "chi",
            "noise_variance",
            "noise_prior",
            "tolerance",
            "max_iterations");
    section.get("algorithm", value -> value.oneOf(List.of("fbsbl")), "fbsbl");
    String schedule =
        section.get("schedule", value -> value.oneOf(List.of("adaptive", "paper")), "adaptive");
    choice = "schedule: " + schedule;
    solver = Fbsbl.using(schedule.equals("paper") ? Algorithm.PAPER : Algorithm.ADAPTIVE);
  }

  Fbsbl read(Goal usualGoal) {
    if (uses(Setting.GOAL, "goal", "false_alarm")) {
      readGoal(usualGoal);
    }
    if (uses(Setting.MAX_ACTIVE, "max_active")) {
      solver =
          section.optional("max_active", Value::count).map(solver::withMaxActive).orElse(solver);
    }
    if (uses(Setting.PRIOR, "prior")) {
      Section prior = section.section("prior").allowing("a", "b", "c");
      Hyperprior usual = solver.algorithm().defaultPrior();
      double a = prior.get("a", Value::number, usual.a());
      double b = prior.get("b", Value::number, usual.b());
      double c = prior.get("c", Value::number, usual.c());
      solver = section.checked("prior", () -> solver.withPrior(new Hyperprior(a, b, c)));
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
      section.refuse("under " + choice, keys);
    }
    return solver.algorithm().uses(setting);
  }

  private <T> void set(
      String key, Function<Value, T> reader, T fallback, BiFunction<Fbsbl, T, Fbsbl> change) {
    solver = section.checked(key, () -> change.apply(solver, section.get(key, reader, fallback)));
  }
}
