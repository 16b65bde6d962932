/* Measures, on the bench, what a generated vector really does. */
#ifndef LCD_STIMULUS_RANDOM_PROBE_H
#define LCD_STIMULUS_RANDOM_PROBE_H

#include "engine/bench.h"

typedef struct {
    bench *bench;
    uint64_t writes, reads; /* status reads apart */
    uint64_t lost_writes;
    uint64_t on_edge;      /* strobes and serial clocks that moved in the same step as OSC1 */
    uint64_t lit_edges;    /* of OSC1, in frames with a dot lit */
    uint64_t locked_edges; /* with the scan monitor in step */
    bool broke_contract;   /* a strobe or OSC1 kept a level for too few clocks */
    uint64_t *line_edges;  /* if set, receives the edges that passed in each line, from line 1 */

    uint64_t frames;
    bool strobe;
    uint64_t strobe_clock, osc_clock; /* of their last changes; 0 before the first */
} probe;

void probe_attach(probe *p, bench *b, uint64_t *line_edges);
void probe_print(const probe *p);

#endif
