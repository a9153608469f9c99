package org.fbsbl.model;

/** What a model calls one row and one column of a frame. Each takes an s in the plural. */
public record Terms(String row, String column) {
  public static final Terms PLAIN = new Terms("row", "column");
}
