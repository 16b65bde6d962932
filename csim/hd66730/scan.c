/* The HD66730's scan: a row is fetched slot by slot, shifted out one slot later, and shown while
 * the next row is shifted. */
#include "internal.h"

enum {
    CODE_TICK = 1,
    LOWER_BYTE_TICK = 2,
    DOTS_TICK = 5, /* a slot's last */
    LAST_RASTER = RASTERS_PER_LINE - 1,
    MOST_SCROLL = 48,
    BYTES_PER_FIXED_CHARACTER = 2,
    NEWEST_SLOT = 64 - SLOT_DOTS, /* its place in hd66730_scan.made */
};

/* Tables 24-27 */
static const struct {
    uint8_t lines;
    uint8_t slots_by_nc[4];
} layouts[] = {
    [ONE_LINE] = {1, {12, 40, 80, 80}},
    [TWO_LINES] = {2, {12, 20, 40, 40}},
    [FOUR_LINES] = {4, {12, 20, 20, 20}},
};

static bool in_first_slot(const hd66730_scan *scan) {
    return scan->offset + 1 == scan->slots;
}

/* The lowest number that the icon row can have at this duty. */
static unsigned character_rows(const hd66730 *chip) {
    return RASTERS_PER_LINE * (at_most(field(chip->r[FSR], FSR_DT), chip->traits->highest_dt) + 1);
}

static void start_frame(hd66730 *chip) {
    hd66730_scan *scan = &chip->scan;

    scan->row.number = 0;
    scan->line = (uint8_t)field(chip->r[SCR1], SCR1_SN);
    scan->raster = (uint8_t)field(chip->r[SCR1], SCR1_SL);
    scan->blink_count = (uint8_t)((scan->blink_count + 1) % BLINK_FRAMES);
}

static void next_raster(hd66730_scan *scan) {
    scan->row.number++;
    if (scan->raster < LAST_RASTER) {
        scan->raster++;
    } else {
        scan->raster = 0;
        scan->line++;
    }
}

static void start_row(hd66730 *chip) {
    hd66730_scan *scan = &chip->scan;
    const line_mode mode = display_lines(chip);

    scan->previous = scan->row;
    if (scan->previous.is_icons)
        start_frame(chip);
    else
        next_raster(scan);
    scan->line %= layouts[mode].lines;
    scan->row.is_icons =
        scan->row.number % RASTERS_PER_LINE == 0 && scan->row.number >= character_rows(chip);

    scan->slots = layouts[mode].slots_by_nc[field(chip->r[DCR2], DCR2_NC)];
    scan->first_cell = (uint8_t)(scan->line * HD66730_DDRAM_BYTES / layouts[mode].lines);
    scan->offset = (uint8_t)(scan->slots - 1);

    /* Neither a right half nor dots to scroll in carry over from the row before. */
    scan->character.part = HD66730_HALF_SIZE;
    scan->made = 0;
}

static unsigned slot_scroll(const hd66730 *chip) {
    const hd66730_scan *scan = &chip->scan;
    const bool line_scrolls = field(chip->r[SCR2], SCR2_SE) >> scan->line & 1;
    const bool is_fixed = scan->offset < BYTES_PER_FIXED_CHARACTER * field(chip->r[SCR2], SCR2_PS);

    if (scan->row.is_icons || !line_scrolls || is_fixed)
        return 0;
    return at_most(field(chip->r[SCR3], SCR3_SQ), MOST_SCROLL);
}

/* Scrolling takes dots from the right, and those were made first. */
static void finish_slot(hd66730 *chip) {
    hd66730_scan *scan = &chip->scan;
    const uint64_t dots =
        scan->row.is_icons ? hd66730_icon_dots(chip) : hd66730_character_dots(chip);

    scan->made = dots << NEWEST_SLOT | scan->made >> SLOT_DOTS;
    scan->outgoing = (uint8_t)(scan->made << slot_scroll(chip) >> NEWEST_SLOT);
}

static void fetch(hd66730 *chip) {
    hd66730_scan *scan = &chip->scan;

    if (scan->tick == DOTS_TICK) {
        scan->tick = 0;
        if (scan->offset == 0)
            start_row(chip);
        else
            scan->offset--;
        return;
    }

    scan->tick++;
    if (scan->tick == CODE_TICK && !scan->row.is_icons)
        hd66730_fetch_code(chip);
    else if (scan->tick == LOWER_BYTE_TICK && !scan->row.is_icons)
        hd66730_finish_code(chip);
    else if (scan->tick == DOTS_TICK)
        finish_slot(chip);
}

static void shift(hd66730 *chip) {
    uint64_t *stages = chip->drivers.shift;

    stages[1] = stages[1] << 1 | stages[0] >> 63;
    stages[0] = stages[0] << 1 | (chip->scan.outgoing & 1U);
    chip->scan.outgoing >>= 1;
}

static void show(hd66730 *chip, hd66730_row row) {
    hd66730_drivers *drivers = &chip->drivers;
    const bool display_on = (chip->r[DCR1] & (DCR1_DC | DCR1_DS)) && !(chip->r[DCR1] & DCR1_ST);
    const bool has_number = !row.is_icons || chip->traits->icons_on_numbered_com;

    drivers->latch[0] = drivers->shift[0];
    drivers->latch[1] = drivers->shift[1];
    drivers->com = display_on && has_number ? COM(row.number + 1) : 0;
    drivers->coms = display_on && row.is_icons;
    if (row.number == 0)
        drivers->m = !drivers->m;
}

void hd66730_scan_power_on(hd66730 *chip) {
    chip->scan.row = (hd66730_row){.number = (uint8_t)character_rows(chip), .is_icons = true};
    chip->scan.tick = DOTS_TICK;
}

void hd66730_scan_tick(hd66730 *chip) {
    if (chip->drivers.cl1) {
        chip->drivers.cl1 = false;
        show(chip, chip->scan.previous);
    }
    shift(chip);
    fetch(chip);
}

void hd66730_scan_tock(hd66730 *chip) {
    chip->drivers.cl1 = chip->scan.tick == DOTS_TICK && in_first_slot(&chip->scan);
}

void hd66730_scan_blank(hd66730 *chip) {
    chip->drivers = (hd66730_drivers){.m = chip->drivers.m};
    chip->scan.blink_count = 0;
}
