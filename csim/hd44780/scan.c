/* The HD44780's scan: a row is fetched slot by slot, shifted out one slot later, and shown while
 * the next row is shifted. */
#include "internal.h"

enum {
    SLOT_DOTS = 5,
    ALL_DOTS = (1 << SLOT_DOTS) - 1,
    CODE_TICK = 1,
    DOTS_TICK = 4, /* a slot's last */
    SHOW_SLOT = 1,
    BLINK_SLOTS = 102400 / SLOT_DOTS,
    CGRAM_CODES = 0x10,
    FONT_ROWS = 16, /* addresses from one character to the next */
    CGRAM_ROWS = 8, /* the same */
    SEG_PINS = 40,
};

#define FIRST_STAGES(n) ((UINT64_C(1) << (n)) - 1)

static const struct layout {
    uint8_t rows;
    uint8_t rasters;         /* in a line; the cursor is on the last */
    uint8_t slots;           /* in a row, and so cells in a line */
    uint8_t cgram_code_bits; /* those that choose a user character */
} layouts[] = {
    [HD44780_DUTY_1_8] = {8, 8, HD44780_DDRAM_BYTES, 0x07},
    [HD44780_DUTY_1_11] = {11, 11, HD44780_DDRAM_BYTES, 0x06},
    [HD44780_DUTY_1_16] = {16, 8, LINE_CELLS, 0x07},
};

static hd44780_duty duty(const hd44780_registers *r) {
    if (r->n)
        return HD44780_DUTY_1_16;
    return r->f ? HD44780_DUTY_1_11 : HD44780_DUTY_1_8;
}

static void start_row(hd44780 *chip) {
    hd44780_scan *scan = &chip->scan;

    scan->duty = duty(&chip->r);
    scan->previous_row = scan->row;
    if (++scan->row >= layouts[scan->duty].rows)
        scan->row = 0;
    scan->slot = 0;
}

static void show_previous_row(hd44780 *chip) {
    const hd44780_scan *scan = &chip->scan;
    hd44780_outputs *out = &chip->out;

    out->cl1 = false;
    out->seg = scan->stages & FIRST_STAGES(SEG_PINS);
    out->com = (uint16_t)(1U << scan->previous_row);
    if (!chip->traits->waveform_b)
        out->m = false;
    else if (scan->previous_row == 0)
        out->m = !out->m;
}

static void start_slot(hd44780 *chip) {
    hd44780_scan *scan = &chip->scan;
    const unsigned slots = layouts[scan->duty].slots;

    if (++scan->slot == slots)
        start_row(chip);
    else if (scan->slot == SHOW_SLOT)
        show_previous_row(chip);
    else if (scan->slot == SHOW_SLOT + slots / 2 && !chip->traits->waveform_b)
        chip->out.m = true;

    if (scan->blink_slots == BLINK_SLOTS) {
        scan->blink_slots = 0;
        scan->blink = !scan->blink;
    }
    scan->blink_slots++;
}

static void fetch_code(hd44780 *chip) {
    hd44780_scan *scan = &chip->scan;
    const struct layout *layout = &layouts[scan->duty];
    const unsigned line = scan->row / layout->rasters;
    const unsigned position = layout->slots - 1U - scan->slot;
    const unsigned cell = line * LINE_CELLS + (position + chip->r.shift) % layout->slots;

    scan->code = chip->ddram[cell];
    scan->has_cursor = cell == hd44780_cursor_cell(chip);
}

/* The slot's five dots, of which bit 4 is the leftmost. */
static uint8_t make_dots(const hd44780 *chip) {
    const hd44780_scan *scan = &chip->scan;
    const struct layout *layout = &layouts[scan->duty];
    const unsigned raster = scan->row % layout->rasters;
    const unsigned code = scan->code;
    const bool is_underline = chip->r.c && raster + 1 == layout->rasters;
    const bool is_block = chip->r.b && scan->blink;

    if (!chip->r.d)
        return 0;
    if (scan->has_cursor && (is_underline || is_block))
        return ALL_DOTS;
    if (code < CGRAM_CODES)
        return chip->cgram[(code & layout->cgram_code_bits) * CGRAM_ROWS + raster] & ALL_DOTS;
    return chip->font[code * FONT_ROWS + raster] & ALL_DOTS;
}

static void shift(hd44780 *chip) {
    hd44780_scan *scan = &chip->scan;

    scan->stages = (scan->stages << 1 | (scan->outgoing & 1U)) & FIRST_STAGES(SEG_PINS + 1);
    scan->outgoing >>= 1;
    chip->out.d = scan->stages >> SEG_PINS;
}

void hd44780_scan_power_on(hd44780 *chip) {
    const struct layout *layout = &layouts[HD44780_DUTY_1_8];

    chip->scan = (hd44780_scan){.duty = HD44780_DUTY_1_8,
                                .row = (uint8_t)(layout->rows - 1),
                                .slot = (uint8_t)(layout->slots - 1),
                                .tick = DOTS_TICK};
}

void hd44780_scan_tick(hd44780 *chip) {
    hd44780_scan *scan = &chip->scan;

    if (scan->tick++ == DOTS_TICK) {
        scan->tick = 0;
        start_slot(chip);
    }
    shift(chip);
    if (scan->tick == CODE_TICK)
        fetch_code(chip);
    else if (scan->tick == DOTS_TICK)
        scan->outgoing = make_dots(chip);
}

void hd44780_scan_tock(hd44780 *chip) {
    chip->out.cl1 = chip->scan.tick == DOTS_TICK && chip->scan.slot == SHOW_SLOT - 1;
}
