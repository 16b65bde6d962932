/* Reduces a failing vector by delta debugging: its statements, then their words and waits. */
#ifndef LCD_STIMULUS_SHRINK_H
#define LCD_STIMULUS_SHRINK_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

typedef struct {
    /*
     * Runs a candidate. Returns the line at which it fails as the original did, or 0. `line_edges`
     * comes zeroed, and receives the oscillator edges that passed in each line.
     */
    unsigned (*fails_at)(void *context, const char *text, uint64_t *line_edges);
    void *context;
    double seconds; /* no run begins after this long, or after a stop signal */
} shrink_judge;

typedef struct {
    char *text; /* the caller frees it */
    size_t statements_before, statements;
    unsigned runs;
    bool finished; /* no step was left to try */
} shrunk;

/* `text` has one statement or comment on each line; `line` and `line_edges` are from its run. */
shrunk shrink(const char *text, unsigned line, const uint64_t *line_edges,
              const shrink_judge *judge);

size_t shrink_count_lines(const char *text);

#endif
