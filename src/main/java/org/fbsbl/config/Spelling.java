package org.fbsbl.config;

import java.util.Collection;
import java.util.Collections;
import java.util.Comparator;
import java.util.Locale;
import java.util.stream.Collectors;
import org.apache.commons.text.similarity.LevenshteinDistance;

/** Finds what a mistyped name was meant to be. */
public final class Spelling {
  private Spelling() {}

  /** "Did you mean …?" with the nearest known name, and then all of them. */
  public static String suggest(String typed, Collection<String> known) {
    String lower = typed.toLowerCase(Locale.ROOT);
    Comparator<String> nearest =
        Comparator.comparing((String name) -> lower.length() < 3 || !name.startsWith(lower))
            .thenComparingInt(
                name ->
                    LevenshteinDistance.getDefaultInstance()
                        .apply(lower, name.toLowerCase(Locale.ROOT)));
    return known.isEmpty()
        ? ""
        : "Did you mean "
            + Collections.min(known, nearest)
            + "? Known here: "
            + String.join(", ", known)
            + ".";
  }

  /** The first few names, for a message. */
  public static String some(Collection<String> names, int most) {
    return names.stream().limit(most).collect(Collectors.joining(", "))
        + (names.size() > most ? " and " + (names.size() - most) + " more" : "");
  }
}
