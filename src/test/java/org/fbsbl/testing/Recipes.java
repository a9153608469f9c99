package org.fbsbl.testing;

import java.util.List;
import java.util.Map;
import org.apache.hadoop.conf.Configuration;
import org.fbsbl.config.DataFiles;
import org.fbsbl.config.Storage;
import org.fbsbl.config.Yaml;
import org.fbsbl.job.Recipe;
import org.fbsbl.model.Frame;
import org.fbsbl.model.Recovery;
import org.fbsbl.solver.Dictionary;
import org.fbsbl.solver.Estimate;

/** Recipes from the text of a job file, without Spark. */
public final class Recipes {
  private Recipes() {}

  public static Recipe of(String yaml, String... overrides) {
    DataFiles files = new DataFiles(new Storage(new Configuration()), table -> Map.of());
    return Recipe.read(
        Yaml.parse(yaml, "job.yaml", Storage.workingFolder(), List.of(overrides)), files);
  }

  public static Estimate estimate(Recipe recipe, Frame given) {
    Frame frame = recipe.corrected(given);
    Dictionary dictionary = recipe.model().dictionaryFor(frame);
    return recipe.solver().solve(dictionary, recipe.observe(frame, dictionary));
  }

  public static <R extends Recovery> R solve(Recipe recipe, Frame frame, Class<R> kind) {
    return kind.cast(recipe.model().interpret(estimate(recipe, frame)));
  }
}
