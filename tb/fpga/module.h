/*
 * The LCD module on a board's pins: an HD44100-type driver on each data line, held to its timing,
 * and a glass whose every steady frame must equal the bench's.
 */
#ifndef LCD_FPGA_MODULE_H
#define LCD_FPGA_MODULE_H

#include "check/extension_timing.h"
#include "check/glass.h"

enum { MODULE_SEGMENT_DRIVERS = 12, MODULE_DRIVERS = MODULE_SEGMENT_DRIVERS + 2 };

/* Its pins. The data lines of the segment drivers come first. */
enum { MODULE_CL1 = 1, MODULE_CL2 = 2, MODULE_M = 4, MODULE_DATA_BIT = 3 };

typedef struct {
    verdict *verdict;
    unsigned pins;
    sim_time cl2_fell;
    drivers drivers[MODULE_DRIVERS];
    extension_timing timing[MODULE_DRIVERS];

    /* The frame in progress: a row for each output of the common drivers. */
    dot_row rows[(MODULE_DRIVERS - MODULE_SEGMENT_DRIVERS) * DRIVER_OUTPUTS];
    bool phase_astray;

    bool chip_phase;
    sim_time chip_phase_changed, phase_delay; /* the delay is 0 until it is known */

    uint64_t equal_frames, lit_dots;
} module;

void module_init(module *m, verdict *v);
void module_drive(module *m, sim_time time, unsigned pins);

/* Takes the chip's own AC phase, which M must follow with a constant delay. */
void module_expect_phase(module *m, sim_time time, bool phase);

/* The bench's glass has ended a frame. It is compared if it began at `steady_from` or later. */
void module_end_frame(module *m, const glass *g, uint64_t steady_from);

#endif
