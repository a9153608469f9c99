package org.fbsbl.campaign.input;

import java.util.List;
import java.util.function.Predicate;

/**
 * What lies behind a job's input.
 *
 * @param files in the order of their names
 * @param doubts warnings about the files as a whole
 * @param choices what was chosen for the keys that the job leaves to the files
 * @param isRetired by a file's name, whether its table's log has it no more
 */
public record Input(
    List<InputFile> files,
    List<Unused> unused,
    List<String> doubts,
    List<String> choices,
    Predicate<String> isRetired) {}
