package org.fbsbl.spark;

import java.util.Iterator;
import java.util.function.Function;

/** What java.util.Iterator lacks. */
public final class Iterators {
  private Iterators() {}

  public static <A, B> Iterator<B> map(Iterator<A> source, Function<A, B> mapping) {
    return new Iterator<>() {
      @Override
      public boolean hasNext() {
        return source.hasNext();
      }

      @Override
      public B next() {
        return mapping.apply(source.next());
      }
    };
  }
}
