/* Follows the HD44780's modes from the bus, and says what its pins must then do. */
#include "chips/hd44780/family.h"
#include "chips/hd44780/instructions.h"
#include <lcd/hd44780.h>

typedef struct {
    uint8_t function, display;
    uint8_t ram; /* the address instruction of the one that is selected */
    bool lost;   /* an access may or may not have been taken, so nothing is known until power-on */
    nibble_pairing nibbles;
} shadow;

/* In half clocks: the datasheets' times at 270 kHz. */
typedef struct {
    unsigned instruction, data, home;
    sim_time blind_start; /* how long a host that does not read BF waits after power-on */
    waveform waveform;
} variant;

#define KS0066_TIMES 21, 23, 826, 30 * MILLISECOND
static const variant variants[] = {
    [HD44780_VARIANT_HD44780] = {20, 20, 820, 0, WAVEFORM_A},
    [HD44780_VARIANT_KS0066] = {KS0066_TIMES, WAVEFORM_B},
    [HD44780_VARIANT_KS0066A] = {KS0066_TIMES, WAVEFORM_A},
};

static void plan(watch *w) {
    enum { TALL_LINE_HEIGHT = 11 };
    const shadow *s = w->state;
    unsigned lines = s->function & FUNCTION_N ? 2 : 1;
    scan_plan scan = {.first_common = BIT64(0),
                      .row_clocks = HD44780_LONGEST_ROW / lines,
                      .divider = 1,
                      .line_height = lines == 1 && s->function & FUNCTION_F ? TALL_LINE_HEIGHT
                                                                            : HD44780_LINE_HEIGHT,
                      .waveform = variants[w->chip->variant].waveform,
                      .dc_frames = 2,
                      .known = !s->lost,
                      .dark = !(s->display & DISPLAY_D),
                      .halted = w->busy.held};
    scan.rows = scan.shown_rows = lines * scan.line_height;
    scan.shown_columns = scan.row_clocks;
    for (unsigned row = 0; row < scan.rows; row++)
        scan.commons[row] = BIT64(row);
    scan.cursor = (uint16_t)((s->display & DISPLAY_C ? LIGHTS_LAST_ROW : 0) |
                             (s->display & DISPLAY_B ? FILLS_CELL : 0));
    watch_expect_scan(w, &scan);
    watch_expect_new_picture(w);
}

static void start_busy(watch *w, access_fate fate, uint64_t edges, unsigned half_clocks) {
    busy_start(&w->busy, fate, edges,
               (busy_time){.clocks = {half_clocks / 2, half_clocks / 2},
                           .divider = {1, 1},
                           .and_a_half = half_clocks % 2,
                           .exact = w->in_lockstep});
}

static void switch_supply(watch *w, bool low) {
    static const level_plan none,
        all_low = {.mask = {{UINT64_MAX, UINT64_MAX, UINT64_MAX, UINT64_MAX}}};
    *(shadow *)w->state = (shadow){.function = FUNCTION_DL, .ram = DDRAM_ADDRESS};
    busy_hold(&w->busy, low);
    watch_expect_levels(w, low ? &all_low : &none, 1);
    if (!low) {
        start_busy(w, ACCESS_TAKEN, w->edges_before_step, 2 * HD44780_POWER_ON_CLOCKS);
        w->rest.until = w->now + variants[w->chip->variant].blind_start;
        w->rest.why = "after power-on, read BF or wait 30 ms";
    }
    plan(w);
}

static void power_on(watch *w) {
    switch_supply(w, false);
}

static void warn_of_address(watch *w, const shadow *s, unsigned address) {
    enum { LINE_SPAN = 0x40, CELLS = 80 };
    bool two_lines = s->function & FUNCTION_N;
    if (two_lines ? address % LINE_SPAN >= CELLS / 2 : address >= CELLS)
        verdict_warn(w->verdict, w->verdict->line, "DDRAM address %02X is undefined with %s",
                     address, two_lines ? "two lines" : "one line");
}

static void execute(watch *w, shadow *s, uint8_t byte) {
    unsigned instruction = hd44780_instruction(byte);
    if (instruction == FUNCTION_SET)
        s->function = byte;
    else if (instruction == DISPLAY_CONTROL)
        s->display = byte;
    else if (instruction == CGRAM_ADDRESS)
        s->ram = CGRAM_ADDRESS;
    else if (instruction == DDRAM_ADDRESS || instruction == CLEAR || instruction == HOME)
        s->ram = DDRAM_ADDRESS;
    if (instruction == DDRAM_ADDRESS)
        warn_of_address(w, s, byte - instruction);
}

static unsigned half_clocks_of(const variant *times, const transfer *t) {
    unsigned instruction = hd44780_instruction(t->data);
    if (t->rs)
        return times->data;
    return instruction == CLEAR || instruction == HOME ? times->home : times->instruction;
}

static void take_transfer(watch *w, const transfer *one_strobe) {
    shadow *s = w->state;
    transfer t = *one_strobe;
    if (!(s->function & FUNCTION_DL) && !decode_pair_nibbles(&s->nibbles, &t))
        return;
    bus_access access = {.rs = t.rs, .read = t.read, .data = t.data, .target = s->ram};
    if (t.read && !t.rs) {
        watch_log(w, access);
        if (!s->lost && watch_status_seen(w, &t))
            w->rest.until = 0;
        return;
    }
    access_fate fate = ACCESS_UNSURE;
    if (s->lost)
        watch_log(w, access);
    else
        fate = watch_admit(w, &t, access);
    if (fate == ACCESS_LOST)
        return;
    s->lost = fate == ACCESS_UNSURE;
    start_busy(w, fate, w->edges, half_clocks_of(&variants[w->chip->variant], &t));
    if (!t.rs)
        execute(w, s, t.data);
    plan(w);
}

const watcher hd44780_watcher = {
    .state_bytes = sizeof(shadow),
    .power_on = power_on,
    .reset = switch_supply,
    .transfer = take_transfer,
    .explain = hd44780_explain,
};
