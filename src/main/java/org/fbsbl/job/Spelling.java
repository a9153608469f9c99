package org.fbsbl.job;

import java.util.Collection;
import java.util.Collections;
import java.util.Comparator;
import java.util.Locale;
import java.util.stream.IntStream;

/** Finds what a mistyped name was meant to be. */
public final class Spelling {
  private Spelling() {}

  /** "Did you mean …?" with the nearest known name, and then all of them. */
  public static String suggest(String typed, Collection<String> known) {
    String lower = typed.toLowerCase(Locale.ROOT);
    Comparator<String> nearest =
        Comparator.comparing((String name) -> lower.length() < 3 || !name.startsWith(lower))
            .thenComparingInt(name -> distance(lower, name.toLowerCase(Locale.ROOT)));
    return known.isEmpty()
        ? ""
        : "Did you mean "
            + Collections.min(known, nearest)
            + "? Known here: "
            + String.join(", ", known)
            + ".";
  }

  /** Levenshtein's. */
  private static int distance(String a, String b) {
    int[] row = IntStream.rangeClosed(0, b.length()).toArray();
    for (int i = 1; i <= a.length(); i++) {
      int diagonal = row[0]++;
      for (int j = 1; j <= b.length(); j++) {
        int replaced = diagonal + (a.charAt(i - 1) == b.charAt(j - 1) ? 0 : 1);
        diagonal = row[j];
        row[j] = Math.min(replaced, Math.min(row[j], row[j - 1]) + 1);
      }
    }
    return row[b.length()];
  }
}
