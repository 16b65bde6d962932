/* The HD66732's scan: a row is fetched slot by slot, and shown while the next is fetched. */
#include <string.h>

#include "internal.h"

enum {
    WIDEST_NC = 2,
    COMMONS = HD66732_LINES * RASTERS_PER_LINE,
    CEN_SHIFT = RASTERS_PER_LINE,
    COMS1_PIN = 0x01,
    COMS2_PIN = 0x02,
    WORD_BITS = 64,
    IDLE = -1,
};

/* By NL and NC; from the frame rates of Table 44. */
static const uint16_t row_clocks[HD66732_LINES + 1][WIDEST_NC + 1] = {
    {324, 432, 540}, {41, 56, 72}, {22, 30, 38}, {16, 20, 26}, {12, 16, 20},
};
static const uint8_t row_slots[WIDEST_NC + 1] = {12, 16, 20};

static unsigned at_most(unsigned value, unsigned limit) {
    return value < limit ? value : limit;
}

static unsigned mirrored(unsigned dots) {
    enum { HALF = SLOT_DOTS / 2 };
    static const unsigned mirrored_half[1 << HALF] = {0, 4, 2, 6, 1, 5, 3, 7};

    return mirrored_half[dots % (1 << HALF)] << HALF | mirrored_half[dots >> HALF];
}

/* The dots go in from the slot that belongs on the highest pins. */
static void latch_segments(hd66732 *chip) {
    const uint8_t *dots = chip->scan.dots;
    const bool sgs = chip->r[R2] & R2_SGS;
    uint64_t low = 0, high = 0;

    for (int slot = 0; slot < HD66732_LINE_BYTES; slot++) {
        high = high << SLOT_DOTS | low >> (WORD_BITS - SLOT_DOTS);
        low = low << SLOT_DOTS | (sgs ? dots[slot] : mirrored(dots[HD66732_LINE_BYTES - 1 - slot]));
    }
    chip->out.seg[0] = low;
    chip->out.seg[1] = high;
}

static void select_common(hd66732 *chip) {
    const hd66732_scan *scan = &chip->scan;
    const bool cms = chip->r[R2] & R2_CMS;

    if (scan->row == HD66732_CHARACTER_ROW) {
        const int shift = chip->r[R2] & R2_CEN ? CEN_SHIFT : 0;
        const int common = (scan->character_rows - 1 + shift) % COMMONS;

        chip->out.com = UINT64_C(1) << (cms ? COMMONS - 1 - common : common);
        chip->out.coms = 0;
    } else {
        chip->out.com = 0;
        chip->out.coms = (scan->row == HD66732_COMS1_ROW) != cms ? COMS1_PIN : COMS2_PIN;
    }
}

/* Figures 34 and 35 */
static void alternate(hd66732 *chip) {
    hd66732_scan *scan = &chip->scan;
    const uint8_t waveform = chip->r[R3];

    if (scan->row == HD66732_COMS1_ROW)
        scan->frame_phase = !scan->frame_phase;
    if (scan->row_count++ >= field(waveform, R3_NW)) {
        scan->row_count = 0;
        scan->row_phase = !scan->row_phase;
    }

    if (waveform & R3_BC)
        chip->out.m = scan->row_phase != ((waveform & R3_EOR) && scan->frame_phase);
    else
        chip->out.m = scan->frame_phase;
}

static void show_row(hd66732 *chip) {
    if (is_driving(chip)) {
        latch_segments(chip);
        select_common(chip);
    }
    alternate(chip);
}

static void start_frame(hd66732 *chip) {
    hd66732_scan *scan = &chip->scan;

    scan->row = HD66732_COMS1_ROW;
    scan->character_rows = 0;
    scan->line = (uint8_t)field(chip->r[RA], RA_SN);
    scan->raster = (uint8_t)at_most(field(chip->r[RA], RA_SL), LAST_RASTER);
    scan->blink_count = (uint8_t)((scan->blink_count + 1) % BLINK_FRAMES);
}

static void continue_frame(hd66732_scan *scan, unsigned lines) {
    if (scan->row == HD66732_CHARACTER_ROW && scan->raster++ == LAST_RASTER) {
        scan->raster = 0;
        scan->line = (uint8_t)((scan->line + 1) % HD66732_LINES);
    }

    if (scan->character_rows % RASTERS_PER_LINE == 0 &&
        scan->character_rows >= RASTERS_PER_LINE * lines) {
        scan->row = HD66732_COMS2_ROW;
    } else {
        scan->row = HD66732_CHARACTER_ROW;
        scan->character_rows++;
    }
}

static void start_row(hd66732 *chip) {
    hd66732_scan *scan = &chip->scan;
    const unsigned nl = at_most(field(chip->r[R2], R2_NL), HD66732_LINES);
    const unsigned nc = at_most(field(chip->r[R9], R9_NC), WIDEST_NC);

    if (scan->row == HD66732_COMS2_ROW)
        start_frame(chip);
    else
        continue_frame(scan, nl);

    scan->clocks_left = (uint16_t)(row_clocks[nl][nc] - 1);
    scan->offset = (int8_t)(row_slots[nc] - 1);
    scan->character.part = HD66732_HALF_SIZE; /* a right half does not carry over */
    memset(scan->dots, 0, sizeof scan->dots);
}

void hd66732_scan_power_on(hd66732 *chip) {
    chip->scan.row = HD66732_COMS2_ROW;
    chip->scan.offset = IDLE;
}

void hd66732_scan_tick(hd66732 *chip) {
    hd66732_scan *scan = &chip->scan;

    if (scan->clocks_left == 0) {
        show_row(chip);
        start_row(chip);
    } else {
        scan->clocks_left--;
        if (scan->offset != IDLE)
            scan->offset--;
    }
    if (scan->offset != IDLE && scan->row == HD66732_CHARACTER_ROW)
        hd66732_fetch_character(chip);
}

void hd66732_scan_tock(hd66732 *chip) {
    hd66732_scan *scan = &chip->scan;

    if (scan->offset == IDLE)
        return;
    if (scan->row == HD66732_CHARACTER_ROW)
        scan->dots[scan->offset] = (uint8_t)hd66732_character_row_dots(chip);
    else
        scan->dots[scan->offset] = (uint8_t)hd66732_icon_row_dots(chip);
}

void hd66732_clear_drivers(hd66732 *chip) {
    chip->out.seg[0] = 0;
    chip->out.seg[1] = 0;
    chip->out.com = 0;
    chip->out.coms = 0;
}
